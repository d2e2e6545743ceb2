/* Each reply is one file, named by a hash of its address, so that no password or key in an address
 * reaches the disk. Its first line holds the expiry and the validators, and the body follows. The
 * file's modification time is its age, and its access time its last use.
 *
 * libsoup's own cache does not serve: it keeps a sign-in page as readily as a tile, cannot answer
 * offline, and needs an index that a crash loses. */

#include "net/skein-cache.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>

#define HEADER_MARK "skein-reply\t"
/* Larger than any service's reply, so such a file is not one of ours. */
#define MAX_FILE_BYTES (64 << 20)

typedef struct
{
  char *path;
  gint64 used_us;
  gsize size;
} Entry;

static char *
dup_path (const SkeinCache *cache, const char *url)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, url, -1);
  g_autofree char *name = g_strconcat (cache->prefix, "-", hash, NULL);

  return g_build_filename (cache->folder, name, NULL);
}

static gboolean
is_too_old (const SkeinCache *cache, const GStatBuf *status)
{
  gint64 age_us = g_get_real_time () - status->st_mtime * G_TIME_SPAN_SECOND;

  return cache->max_age_days > 0 && age_us > cache->max_age_days * G_TIME_SPAN_DAY;
}

gboolean
skein_cache_has (const SkeinCache *cache, const char *url)
{
  g_autofree char *path = NULL;
  GStatBuf status;

  g_return_val_if_fail (cache != NULL && url != NULL, FALSE);

  path = dup_path (cache, url);
  return g_stat (path, &status) == 0 && S_ISREG (status.st_mode) && status.st_size <= MAX_FILE_BYTES
         && !is_too_old (cache, &status);
}

/* Most file systems do not record each access by themselves, and the kernel's own stamps are so
 * coarse that a new reply could tie with an old one and be dropped in its place. */
static void
mark_used (const char *path)
{
  gint64 now_us = g_get_real_time ();
  struct timespec accessed = { .tv_sec = now_us / G_TIME_SPAN_SECOND,
                               .tv_nsec = now_us % G_TIME_SPAN_SECOND * 1000 };
  struct timespec times[] = { accessed, { .tv_nsec = UTIME_OMIT } };

  utimensat (AT_FDCWD, path, times, 0);
}

/* Returns its length. A file without a header is all body, and never expires. */
static gsize
read_header (const char *contents, SkeinReply *reply)
{
  const char *end = g_str_has_prefix (contents, HEADER_MARK) ? strchr (contents, '\n') : NULL;
  g_autofree char *line = NULL;
  g_auto (GStrv) fields = NULL;

  if (end == NULL)
    return 0;
  line = g_strndup (contents, end - contents);
  fields = g_strsplit (line + strlen (HEADER_MARK), "\t", 3);
  if (g_strv_length (fields) < 3)
    return 0;
  reply->expires_s = g_ascii_strtoll (fields[0], NULL, 10);
  reply->etag = fields[1][0] != '\0' ? g_strdup (fields[1]) : NULL;
  reply->last_modified = fields[2][0] != '\0' ? g_strdup (fields[2]) : NULL;
  return end + 1 - contents;
}

gboolean
skein_cache_read (const SkeinCache *cache, const char *url, SkeinReply *reply)
{
  g_autofree char *path = NULL;
  g_autoptr (GBytes) file = NULL;
  gsize size, header_size;
  char *contents;

  g_return_val_if_fail (reply != NULL && reply->body == NULL, FALSE);

  path = dup_path (cache, url);
  if (!skein_cache_has (cache, url) || !g_file_get_contents (path, &contents, &size, NULL))
    return FALSE;
  mark_used (path);
  file = g_bytes_new_take (contents, size);
  header_size = read_header (contents, reply);
  reply->body = g_bytes_new_from_bytes (file, header_size, size - header_size);
  return TRUE;
}

/* The text comes from a server. One that would break the header's line is left out. */
static const char *
as_field (const char *text)
{
  return text != NULL && strpbrk (text, "\t\r\n") == NULL ? text : "";
}

void
skein_cache_write (const SkeinCache *cache, const char *url, const SkeinReply *reply)
{
  g_autoptr (GString) contents = g_string_new (NULL);
  g_autofree char *path = NULL;

  g_return_if_fail (reply != NULL && reply->body != NULL);

  if (g_mkdir_with_parents (cache->folder, 0700) != 0)
    return;
  path = dup_path (cache, url);
  g_string_printf (contents, HEADER_MARK "%" G_GINT64_FORMAT "\t%s\t%s\n", reply->expires_s,
                   as_field (reply->etag), as_field (reply->last_modified));
  g_string_append_len (contents, g_bytes_get_data (reply->body, NULL),
                       g_bytes_get_size (reply->body));
  /* With no file to protect, GLib does not wait for the disk, which would stall a window. */
  g_unlink (path);
  g_file_set_contents_full (path, contents->str, contents->len,
                            G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_ONLY_EXISTING,
                            0600, NULL);
  mark_used (path);
}

void
skein_cache_remove (const SkeinCache *cache, const char *url)
{
  g_autofree char *path = dup_path (cache, url);

  g_unlink (path);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const Entry *first = a, *second = b;

  return (first->used_us < second->used_us) - (first->used_us > second->used_us);
}

void
skein_cache_trim (const SkeinCache *cache)
{
  g_autoptr (GDir) folder = g_dir_open (cache->folder, 0, NULL);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  gsize total = 0;

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autofree char *path = g_build_filename (cache->folder, name, NULL);
      /* Only a draft has a dot in its name: one that a kill left, or a reply that can be spared. */
      gboolean is_draft = strchr (name, '.') != NULL;
      GStatBuf status;
      Entry entry;

      if (g_stat (path, &status) != 0)
        continue;
      if (is_draft || (g_str_has_prefix (name, cache->prefix) && is_too_old (cache, &status)))
        {
          g_unlink (path);
          continue;
        }
      entry.path = g_steal_pointer (&path);
      entry.used_us = status.st_atim.tv_sec * G_TIME_SPAN_SECOND + status.st_atim.tv_nsec / 1000;
      entry.size = status.st_size;
      g_array_append_val (entries, entry);
    }

  g_array_sort (entries, compare_newest_first);
  for (guint k = 0; k < entries->len; k++)
    {
      Entry entry = g_array_index (entries, Entry, k);

      total += entry.size;
      if (total > cache->max_bytes)
        g_unlink (entry.path);
      g_free (entry.path);
    }
}

gboolean
skein_reply_has_expired (const SkeinReply *reply)
{
  return reply->expires_s != 0 && g_get_real_time () / G_TIME_SPAN_SECOND >= reply->expires_s;
}

void
skein_reply_clear (SkeinReply *reply)
{
  g_clear_pointer (&reply->body, g_bytes_unref);
  g_clear_pointer (&reply->etag, g_free);
  g_clear_pointer (&reply->last_modified, g_free);
  reply->expires_s = 0;
}
