/* One file for each valid reply, named by a hash of its address. The least recently used go first.
 */

#include "elevation/skein-survey-private.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>

typedef struct
{
  char *path;
  gint64 used_us;
  gsize size;
} Entry;

static char *
dup_path (const SkeinSurvey *survey, const char *url)
{
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, url, -1);
  g_autofree char *name = g_strconcat (survey->service->name, "-", hash, NULL);

  return g_build_filename (survey->options.cache_folder, name, NULL);
}

static gboolean
is_stale (const SkeinSurvey *survey, const GStatBuf *status)
{
  return survey->service->max_age_days > 0
         && g_get_real_time () - status->st_mtime * G_TIME_SPAN_SECOND
                > survey->service->max_age_days * G_TIME_SPAN_DAY;
}

gboolean
skein_reply_cache_has (const SkeinSurvey *survey, const char *url)
{
  g_autofree char *path = dup_path (survey, url);
  GStatBuf status;

  return g_stat (path, &status) == 0 && S_ISREG (status.st_mode)
         && status.st_size <= SKEIN_MAX_REPLY_BYTES && !is_stale (survey, &status);
}

/* Most file systems do not record each access by themselves, and the kernel's own stamps are so
 * coarse that a new reply could tie with an old one and be dropped in its place. */
static void
mark_used (const char *path)
{
  gint64 now_us = g_get_real_time ();

  utimensat (
      AT_FDCWD, path,
      (struct timespec[]){ { now_us / G_TIME_SPAN_SECOND, now_us % G_TIME_SPAN_SECOND * 1000 },
                           { 0, UTIME_OMIT } },
      0);
}

GBytes *
skein_reply_cache_read (const SkeinSurvey *survey, const char *url)
{
  g_autofree char *path = dup_path (survey, url);
  char *contents;
  gsize size;

  if (!skein_reply_cache_has (survey, url) || !g_file_get_contents (path, &contents, &size, NULL))
    return NULL;
  mark_used (path);
  return g_bytes_new_take (contents, size);
}

void
skein_reply_cache_write (const SkeinSurvey *survey, const char *url, GBytes *reply)
{
  g_autofree char *path = dup_path (survey, url);

  if (reply == NULL)
    g_unlink (path);
  else if (g_mkdir_with_parents (survey->options.cache_folder, 0700) == 0)
    g_file_set_contents_full (path, g_bytes_get_data (reply, NULL), g_bytes_get_size (reply),
                              G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_ONLY_EXISTING,
                              0600, NULL);
  if (reply != NULL)
    mark_used (path);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const Entry *first = a, *second = b;

  return (first->used_us < second->used_us) - (first->used_us > second->used_us);
}

void
skein_reply_cache_trim (const SkeinSurvey *survey)
{
  g_autoptr (GDir) folder = g_dir_open (survey->options.cache_folder, 0, NULL);
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  gsize total = 0;

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autofree char *path = g_build_filename (survey->options.cache_folder, name, NULL);
      GStatBuf status;

      if (g_stat (path, &status) != 0)
        continue;
      /* A name with an ending is a draft: one that a kill left, or a reply that need not be kept.
       */
      if (strchr (name, '.') != NULL
          || (g_str_has_prefix (name, survey->service->name) && is_stale (survey, &status)))
        g_unlink (path);
      else
        g_array_append_vals (
            entries,
            &(Entry){ g_steal_pointer (&path),
                      status.st_atim.tv_sec * G_TIME_SPAN_SECOND + status.st_atim.tv_nsec / 1000,
                      status.st_size },
            1);
    }
  g_array_sort (entries, compare_newest_first);
  for (guint k = 0; k < entries->len; k++)
    {
      Entry entry = g_array_index (entries, Entry, k);

      total += entry.size;
      if (total > survey->options.cache_bytes)
        g_unlink (entry.path);
      g_free (entry.path);
    }
}
