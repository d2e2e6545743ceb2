#include "config.h"

#include "formats/skein-file.h"

#include "model/skein-error.h"
#include "model/skein-limits.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define MAX_LINKS 40
#define CHUNK_BYTES (1 << 20)

char *
skein_file_dup_name (GFile *file)
{
  g_autoptr (GFile) here = g_file_new_for_path (".");
  g_autofree char *relative =
      g_file_has_parent (here, NULL) ? g_file_get_relative_path (here, file) : NULL;

  return relative != NULL ? g_filename_display_name (relative) : g_file_get_parse_name (file);
}

/* @format takes the file's name, then the system's words for @code. */
static gboolean
fail_with_errno (GFile *file, const char *format, int code, GError **error)
{
  g_autofree char *name = skein_file_dup_name (file);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), format, name, g_strerror (code));
  return FALSE;
}

static gboolean
fail_to_write (GFile *file, int code, GError **error)
{
  return fail_with_errno (file, _ ("Cannot write “%s”: %s"), code, error);
}

static gboolean
check_size (GFile *file, guint64 size, GError **error)
{
  g_autofree char *name = NULL, *limit = NULL;

  if (size <= SKEIN_MAX_FILE_BYTES)
    return TRUE;
  name = skein_file_dup_name (file);
  limit = g_format_size_full (SKEIN_MAX_FILE_BYTES, G_FORMAT_SIZE_IEC_UNITS);
  return skein_fail (error, SKEIN_ERROR_LIMIT, _ ("Cannot read “%s”: it is larger than %s"), name,
                     limit);
}

static GBytes *
read_stream (GFile *file,
             GInputStream *stream,
             gsize expected,
             GCancellable *cancellable,
             GError **error)
{
  g_autoptr (GByteArray) data = g_byte_array_sized_new (expected + CHUNK_BYTES);
  gssize count;

  do
    {
      guint length = data->len;

      g_byte_array_set_size (data, length + CHUNK_BYTES);
      count = g_input_stream_read (stream, data->data + length, CHUNK_BYTES, cancellable, error);
      if (count < 0 || !check_size (file, length + count, error))
        return NULL;
      g_byte_array_set_size (data, length + count);
    }
  while (count > 0);
  return g_byte_array_free_to_bytes (g_steal_pointer (&data));
}

GBytes *
skein_file_read (GFile *file, GCancellable *cancellable, GError **error)
{
  const char *path = g_file_peek_path (file);
  g_autoptr (GFileInputStream) stream = NULL;
  GStatBuf status = { 0 };

  /* GIO's own messages for these cases repeat the whole path and bury the cause. */
  if (path != NULL
      && (g_stat (path, &status) != 0 || g_access (path, R_OK) != 0 || S_ISDIR (status.st_mode)))
    {
      fail_with_errno (file, _ ("Cannot read “%s”: %s"), S_ISDIR (status.st_mode) ? EISDIR : errno,
                       error);
      return NULL;
    }
  if (!check_size (file, status.st_size, error))
    return NULL;
  stream = g_file_read (file, cancellable, error);
  return stream != NULL
             ? read_stream (file, G_INPUT_STREAM (stream), status.st_size, cancellable, error)
             : NULL;
}

/* Such a name stands for an open file, which must be added to and not replaced. */
static gboolean
names_descriptor (const char *path)
{
  return g_str_has_prefix (path, "/dev/fd/") || g_str_has_prefix (path, "/proc/self/fd/");
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *
follow_links (const char *path)
{
  char *current = g_strdup (path);

  for (guint k = 0; k < MAX_LINKS && !names_descriptor (current); k++)
    {
      g_autofree char *target = g_file_read_link (current, NULL);
      g_autofree char *folder = g_path_get_dirname (current);

      if (target == NULL)
        break;
      g_free (current);
      current =
          g_path_is_absolute (target) ? g_strdup (target) : g_build_filename (folder, target, NULL);
    }
  return current;
}

/* These return 0 or an errno. */

static int
write_all (int fd, GBytes *bytes)
{
  gsize left;
  const char *data = g_bytes_get_data (bytes, &left);

  while (left > 0)
    {
      gssize count = write (fd, data, left);

      if (count < 0 && errno != EINTR)
        return errno;
      data += MAX (count, 0);
      left -= MAX (count, 0);
    }
  return 0;
}

static int
write_in_place (const char *path, GBytes *bytes)
{
  guint64 number;
  int fd, code;

  if (names_descriptor (path)
      && g_ascii_string_to_unsigned (strrchr (path, '/') + 1, 10, 0, G_MAXINT, &number, NULL))
    return write_all ((int)number, bytes);
  fd = g_open (path, O_WRONLY | O_CLOEXEC, 0);
  if (fd < 0)
    return errno;
  code = write_all (fd, bytes);
  return close (fd) != 0 && code == 0 ? errno : code;
}

static int
copy_permissions (const char *path, int fd)
{
  GStatBuf old;

  if (g_stat (path, &old) != 0)
    return 0;
  /* Only root can give a file away, but a member of its group can keep the group. */
  if (fchown (fd, old.st_uid, old.st_gid) != 0 && fchown (fd, -1, old.st_gid) != 0)
    g_debug ("The owner of %s changes", path);
  /* Some file systems have no permissions to keep. */
  return fchmod (fd, old.st_mode & 0777) == 0 || errno == EPERM || errno == ENOTSUP ? 0 : errno;
}

static int
write_and_rename (const char *path, GBytes *bytes, GCancellable *cancellable)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *temporary = g_build_filename (folder, ".skein-XXXXXX", NULL);
  int fd = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, 0666), code;

  if (fd < 0)
    return errno;
  code = copy_permissions (path, fd);
  if (code == 0)
    code = write_all (fd, bytes);
  if (code == 0 && g_fsync (fd) != 0 && errno != EINVAL)
    code = errno;
  if (close (fd) != 0 && code == 0)
    code = errno;
  if (code == 0 && g_cancellable_is_cancelled (cancellable))
    code = ECANCELED;
  if (code == 0 && g_rename (temporary, path) != 0)
    code = errno;
  if (code != 0)
    g_unlink (temporary);
  return code;
}

static gboolean
is_stream (const char *path)
{
  GStatBuf status;

  return names_descriptor (path) || (g_stat (path, &status) == 0 && !S_ISREG (status.st_mode));
}

gboolean
skein_file_check_writable (GFile *file, GError **error)
{
  g_autofree char *path = NULL, *folder = NULL;

  if (!g_file_is_native (file))
    return TRUE;
  path = follow_links (g_file_peek_path (file));
  folder = g_path_get_dirname (path);
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return fail_to_write (file, EISDIR, error);
  if (is_stream (path))
    return TRUE;
  if ((g_access (path, W_OK) != 0 && errno != ENOENT) || g_access (folder, W_OK) != 0)
    return fail_to_write (file, errno, error);
  return TRUE;
}

gboolean
skein_file_write (GFile *file, GBytes *bytes, GCancellable *cancellable, GError **error)
{
  g_autofree char *path = NULL;
  int code;

  if (g_cancellable_set_error_if_cancelled (cancellable, error)
      || !skein_file_check_writable (file, error))
    return FALSE;
  if (!g_file_is_native (file))
    return g_file_replace_contents (file, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
                                    NULL, FALSE, G_FILE_CREATE_NONE, NULL, cancellable, error);
  path = follow_links (g_file_peek_path (file));
  code =
      is_stream (path) ? write_in_place (path, bytes) : write_and_rename (path, bytes, cancellable);
  return code == 0 || fail_to_write (file, code, error);
}

static int
write_aside (const char *aside, const char *folder, const char *name, GBytes *bytes)
{
  g_autofree char *path = g_build_filename (aside, name, NULL);
  g_autofree char *target = g_build_filename (folder, name, NULL);
  int fd, code;

  if (g_file_test (target, G_FILE_TEST_IS_DIR))
    return EISDIR;
  fd = g_open (path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (fd < 0)
    return errno;
  code = copy_permissions (target, fd);
  code = code == 0 ? write_all (fd, bytes) : code;
  return close (fd) != 0 && code == 0 ? errno : code;
}

static int
fill_folder (const char *folder,
             const GPtrArray *names,
             const GPtrArray *contents,
             GCancellable *cancellable)
{
  g_autofree char *aside = g_build_filename (folder, ".skein-XXXXXX", NULL);
  int code = 0;

  if (g_mkdtemp (aside) == NULL)
    return errno;
  for (guint k = 0; code == 0 && k < names->len; k++)
    code = g_cancellable_is_cancelled (cancellable)
               ? ECANCELED
               : write_aside (aside, folder, names->pdata[k], contents->pdata[k]);
  for (guint k = 0; k < names->len; k++)
    {
      g_autofree char *from = g_build_filename (aside, names->pdata[k], NULL);
      g_autofree char *to = g_build_filename (folder, names->pdata[k], NULL);

      if (code == 0 && g_rename (from, to) != 0)
        code = errno;
      if (code != 0)
        g_unlink (from);
    }
  g_rmdir (aside);
  return code;
}

gboolean
skein_folder_write (GFile *folder,
                    const GPtrArray *names,
                    const GPtrArray *contents,
                    GCancellable *cancellable,
                    GError **error)
{
  const char *path = g_file_peek_path (folder);
  gboolean is_new = path != NULL && g_mkdir (path, 0777) == 0;
  int code;

  if (!is_new && (path == NULL || errno != EEXIST))
    return fail_to_write (folder, path == NULL ? ENOTSUP : errno, error);
  code = fill_folder (path, names, contents, cancellable);
  if (code != 0 && is_new)
    g_rmdir (path);
  return code == 0 || fail_to_write (folder, code, error);
}

/* By the byte order mark, or else by where the zero bytes of a first ASCII character lie. */
static const char *
detect_wide_encoding (const guchar *data, gsize size)
{
  guint first = size >= 2 ? data[0] << 8 | data[1] : 1 << 8 | 1;

  if (size >= 4 && first == 0 && (data[2] == 0xfe || (data[2] == 0 && data[3] != 0)))
    return "UTF-32BE";
  if (first == 0xfffe || (first != 0 && (first & 0xff) == 0))
    return size >= 4 && data[2] == 0 && data[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  return first == 0xfeff || (first != 0 && first < 0x80) ? "UTF-16BE" : NULL;
}

GBytes *
skein_text_decode (GBytes *bytes, const char *source_name, GError **error)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  const char *encoding = detect_wide_encoding ((const guchar *)data, size);
  g_autoptr (GBytes) text = NULL;

  if (encoding != NULL)
    {
      data = g_convert (data, size, "UTF-8", encoding, NULL, &size, NULL);
      if (data == NULL)
        {
          skein_fail (error, SKEIN_ERROR_INVALID,
                      _ ("%s: this is not a text file, or its %s text is damaged"), source_name,
                      encoding);
          return NULL;
        }
    }
  text = encoding != NULL ? g_bytes_new_take ((char *)data, size) : g_bytes_ref (bytes);
  if (size >= 3 && memcmp (data, "\xef\xbb\xbf", 3) == 0)
    return g_bytes_new_from_bytes (text, 3, size - 3);
  return g_steal_pointer (&text);
}
