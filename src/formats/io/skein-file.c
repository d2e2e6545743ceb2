/* Reads whole files, and decodes Unicode. A file is read in chunks, so that one of the wrong kind
 * or without an end is refused early. skein-file-write.c has the writing. */

#include "config.h"

#include "formats/io/skein-file.h"

#include "base/skein-error.h"
#include "base/skein-limits.h"
#include "formats/io/skein-zip.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define CHUNK_BYTES (1 << 20)

char *
skein_file_dup_name (GFile *file)
{
  g_autoptr (GFile) here = g_file_new_for_path (".");
  g_autofree char *relative =
      g_file_has_parent (here, NULL) ? g_file_get_relative_path (here, file) : NULL;

  return relative != NULL ? g_filename_display_name (relative) : g_file_get_parse_name (file);
}

static gboolean
fail_to_read (GFile *file, int code, GError **error)
{
  g_autofree char *name = skein_file_dup_name (file);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), _ ("Cannot read “%s”: %s"), name,
               g_strerror (code));
  return FALSE;
}

static gboolean
check_size (GFile *file, guint64 size, gsize max_size, GError **error)
{
  g_autofree char *name = NULL, *limit = NULL;

  if (size <= max_size)
    return TRUE;
  name = skein_file_dup_name (file);
  limit = g_format_size_full (max_size, G_FORMAT_SIZE_IEC_UNITS);
  return skein_fail (error, SKEIN_ERROR_LIMIT, _ ("Cannot read “%s”: it is larger than %s"), name,
                     limit);
}

/* By the byte order mark, or else by where the zero bytes of a first ASCII character lie. */
static const char *
detect_wide_encoding (const guchar *data, gsize size)
{
  guint first;

  if (size < 2)
    return NULL;
  first = data[0] << 8 | data[1];
  if (size >= 4 && first == 0 && (data[2] == 0xfe || (data[2] == 0 && data[3] != 0)))
    return "UTF-32BE";
  if (first == 0xfffe || (first != 0 && (first & 0xff) == 0))
    return size >= 4 && data[2] == 0 && data[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  return first == 0xfeff || (first != 0 && first < 0x80) ? "UTF-16BE" : NULL;
}

gboolean
skein_is_osm_pbf (const void *data, gsize size)
{
  /* After the four bytes of its length, the first header names its type. */
  static const char type[] = "\n\tOSMHeader";

  return size >= 4 + strlen (type) && memcmp ((const char *)data + 4, type, strlen (type)) == 0;
}

/* Spares the reading of a video, a disk image or the hole in a sparse file. */
static gboolean
check_chunk (GFile *file, const guchar *chunk, gboolean is_first, GError **error)
{
  g_autofree char *name = NULL;
  gboolean is_blank = chunk[0] == 0 && memcmp (chunk, chunk + 1, CHUNK_BYTES - 1) == 0;

  /* Text may be padded with zeros, but only at its end. */
  if (!is_blank
      && (!is_first || skein_is_zip (chunk, CHUNK_BYTES) || skein_is_osm_pbf (chunk, CHUNK_BYTES)
          || detect_wide_encoding (chunk, CHUNK_BYTES) != NULL
          || memchr (chunk, 0, CHUNK_BYTES / 2) == NULL))
    return TRUE;
  name = skein_file_dup_name (file);
  return skein_fail (
      error, SKEIN_ERROR_INVALID,
      _ ("Cannot read “%s”: it has zero bytes, so it is damaged, or a binary format that Skein does not read"),
      name);
}

static GBytes *
read_stream (GFile *file,
             GInputStream *stream,
             gsize max_size,
             GCancellable *cancellable,
             GError **error)
{
  g_autoptr (GByteArray) data = g_byte_array_new ();
  gsize count;

  do
    {
      guint length = data->len;

      g_byte_array_set_size (data, length + CHUNK_BYTES);
      if (!g_input_stream_read_all (stream, data->data + length, CHUNK_BYTES, &count, cancellable,
                                    error)
          || !check_size (file, length + count, max_size, error)
          || (count == CHUNK_BYTES && !check_chunk (file, data->data + length, length == 0, error)))
        return NULL;
      g_byte_array_set_size (data, length + count);
    }
  while (count == CHUNK_BYTES);
  return g_byte_array_free_to_bytes (g_steal_pointer (&data));
}

GBytes *
skein_file_read (GFile *file, GCancellable *cancellable, GError **error)
{
  const char *path = g_file_peek_path (file);
  g_autoptr (GFileInputStream) stream = NULL;
  GStatBuf status = { 0 };
  gboolean is_pipe;

  g_return_val_if_fail (G_IS_FILE (file), NULL);

  /* GIO's own messages for these cases repeat the whole path and bury the cause. */
  if (path != NULL
      && (g_stat (path, &status) != 0 || g_access (path, R_OK) != 0 || S_ISDIR (status.st_mode)))
    {
      fail_to_read (file, S_ISDIR (status.st_mode) ? EISDIR : errno, error);
      return NULL;
    }
  if (!check_size (file, status.st_size, SKEIN_MAX_FILE_BYTES, error))
    return NULL;
  stream = g_file_read (file, cancellable, error);
  if (stream == NULL)
    return NULL;
  is_pipe = path != NULL && !S_ISREG (status.st_mode);
  return read_stream (file, G_INPUT_STREAM (stream),
                      is_pipe ? SKEIN_MAX_PIPE_BYTES : SKEIN_MAX_FILE_BYTES, cancellable, error);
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
