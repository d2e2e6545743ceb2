/* Reads and writes ZIP with libarchive. Reading takes two passes over the central directory: the
 * first lists the files and adds up the sizes that they claim, so that a bomb is refused before
 * anything is unpacked; the second unpacks, and holds each file to its claim. */

#include "config.h"

#include "formats/io/skein-zip.h"

#include "base/skein-error.h"
#include "base/skein-limits.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n-lib.h>
#include <locale.h>

/* Maps unpack to some tens of times their size. Up to a point, any ratio is harmless. */
#define MAX_RATIO 200
#define HARMLESS_BYTES (64 << 20)

typedef struct archive Archive;
typedef struct archive_entry ArchiveEntry;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Archive, archive_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ArchiveEntry, archive_entry_free)

/* libarchive converts names to the thread's character set, and loses those that do not fit. */
typedef struct
{
  locale_t utf8, former;
} Utf8Scope;

static Utf8Scope
enter_utf8 (void)
{
  locale_t utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);

  return (Utf8Scope){ .utf8 = utf8, .former = uselocale (utf8) };
}

static void
leave_utf8 (Utf8Scope *scope)
{
  uselocale (scope->former);
  if (scope->utf8 != NULL)
    freelocale (scope->utf8);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Utf8Scope, leave_utf8)

gboolean
skein_is_zip (const void *data, gsize size)
{
  return size >= 4 && memcmp (data, "PK\3\4", 4) == 0;
}

static void
clear_member (gpointer data)
{
  SkeinZipMember *member = data;

  g_free (member->name);
  g_clear_pointer (&member->contents, g_bytes_unref);
}

static Archive *
open_reader (GBytes *bytes)
{
  g_autoptr (Archive) reader = archive_read_new ();

  archive_read_support_format_zip_seekable (reader);
  if (archive_read_open_memory (reader, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes))
      != ARCHIVE_OK)
    return NULL;
  return g_steal_pointer (&reader);
}

/* Moves on to the next entry that is not a folder. Returns ARCHIVE_OK, ARCHIVE_EOF or a failure. */
static int
find_next_file (Archive *reader, ArchiveEntry **entry)
{
  int status;

  do
    {
      status = reader != NULL ? archive_read_next_header (reader, entry) : ARCHIVE_FATAL;
      if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
        return status;
    }
  while (archive_entry_filetype (*entry) == AE_IFDIR);
  return ARCHIVE_OK;
}

static gboolean
list_members (GBytes *bytes, SkeinZipFilter is_wanted, GArray *members, GError **error)
{
  g_autoptr (Archive) reader = open_reader (bytes);
  double limit =
      CLAMP ((double)g_bytes_get_size (bytes) * MAX_RATIO, HARMLESS_BYTES, SKEIN_MAX_FILE_BYTES);
  g_autofree char *shown_limit = g_format_size_full ((guint64)limit, G_FORMAT_SIZE_IEC_UNITS);
  double total = 0;
  ArchiveEntry *entry;
  int status;

  while ((status = find_next_file (reader, &entry)) == ARCHIVE_OK)
    {
      const char *name = archive_entry_pathname (entry);
      SkeinZipMember member = { .name = g_utf8_make_valid (name != NULL ? name : "?", -1) };

      g_array_append_val (members, member);
      if (members->len > SKEIN_MAX_ZIP_MEMBERS)
        return skein_fail (error, SKEIN_ERROR_LIMIT, _ ("The archive holds more than %u files."),
                           SKEIN_MAX_ZIP_MEMBERS);
      if (is_wanted (member.name))
        total += (double)(guint64)archive_entry_size (entry);
      if (total > limit)
        return skein_fail (error, SKEIN_ERROR_LIMIT,
                           _ ("It unpacks to more than %s, the limit for an archive of its size."),
                           shown_limit);
    }
  if (status != ARCHIVE_EOF || members->len == 0)
    return skein_fail (error, SKEIN_ERROR_INVALID, _ ("The archive is damaged or empty."));
  return TRUE;
}

/* NULL unless the file has exactly the size that it claims, and its checksum is right. */
static GBytes *
unpack (Archive *reader, ArchiveEntry *entry)
{
  gsize size = (gsize)archive_entry_size (entry);
  g_autofree char *data = g_malloc (size + 1);

  if (archive_read_data (reader, data, size + 1) != (la_ssize_t)size)
    return NULL;
  return g_bytes_new_take (g_steal_pointer (&data), size);
}

static gboolean
unpack_members (GBytes *bytes,
                SkeinZipFilter is_wanted,
                GArray *members,
                GCancellable *cancellable,
                GError **error)
{
  g_autoptr (Archive) reader = open_reader (bytes);

  for (guint k = 0; k < members->len; k++)
    {
      SkeinZipMember *member = &g_array_index (members, SkeinZipMember, k);
      ArchiveEntry *entry;
      gboolean is_found = find_next_file (reader, &entry) == ARCHIVE_OK;

      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      if (!is_wanted (member->name))
        continue;
      member->contents = is_found ? unpack (reader, entry) : NULL;
      if (member->contents == NULL)
        return skein_fail (error, SKEIN_ERROR_INVALID,
                           _ ("“%s” in the archive is damaged or encrypted."), member->name);
    }
  return TRUE;
}

GArray *
skein_zip_read (GBytes *archive,
                SkeinZipFilter is_wanted,
                GCancellable *cancellable,
                GError **error)
{
  G_GNUC_UNUSED g_auto (Utf8Scope) scope = enter_utf8 ();
  g_autoptr (GArray) members = g_array_new (FALSE, FALSE, sizeof (SkeinZipMember));

  g_return_val_if_fail (archive != NULL && is_wanted != NULL, NULL);

  g_array_set_clear_func (members, clear_member);
  if (!list_members (archive, is_wanted, members, error)
      || !unpack_members (archive, is_wanted, members, cancellable, error))
    return NULL;
  return g_steal_pointer (&members);
}

static la_ssize_t
append_output (Archive *writer, void *output, const void *data, size_t size)
{
  g_byte_array_append (output, data, size);
  return (la_ssize_t)size;
}

static gboolean
write_member (Archive *writer, const SkeinZipMember *member)
{
  g_autoptr (ArchiveEntry) entry = archive_entry_new ();
  gsize size;
  const void *data = g_bytes_get_data (member->contents, &size);

  /* It gets no time, so that the bytes depend on the members alone. */
  archive_entry_set_pathname (entry, member->name);
  archive_entry_set_mode (entry, AE_IFREG | 0644);
  archive_entry_set_size (entry, (la_int64_t)size);
  return archive_write_header (writer, entry) == ARCHIVE_OK
         && (size == 0 || archive_write_data (writer, data, size) == (la_ssize_t)size);
}

GBytes *
skein_zip_write (const SkeinZipMember *members, guint n_members, GError **error)
{
  G_GNUC_UNUSED g_auto (Utf8Scope) scope = enter_utf8 ();
  g_autoptr (GByteArray) output = g_byte_array_new ();
  g_autoptr (Archive) writer = archive_write_new ();
  gboolean ok;

  g_return_val_if_fail (members != NULL || n_members == 0, NULL);

  archive_write_set_format_zip (writer);
  /* Or the end would be padded, as for a tape. */
  archive_write_set_bytes_in_last_block (writer, 1);
  ok = archive_write_open (writer, output, NULL, append_output, NULL) == ARCHIVE_OK;
  for (guint k = 0; ok && k < n_members; k++)
    ok = write_member (writer, &members[k]);
  if (!ok || archive_write_close (writer) != ARCHIVE_OK)
    {
      skein_fail (error, SKEIN_ERROR_FAILED, _ ("The archive cannot be made: %s"),
                  archive_error_string (writer));
      return NULL;
    }
  return g_byte_array_free_to_bytes (g_steal_pointer (&output));
}
