/* Replies of web services, kept on the disk by their address.
 *
 * A cache that cannot be read or written is no error: the request is simply made again. Several
 * processes may share a folder. */

#pragma once

#include <glib.h>

typedef struct
{
  const char *folder;
  const char *prefix; /* of its files' names, without a dot; services can so share a folder */
  gsize max_bytes;    /* of the whole folder, after skein_cache_trim() */
  guint max_age_days; /* after which a reply must be deleted; 0 is never */
} SkeinCache;

typedef struct
{
  GBytes *body;
  gint64 expires_s;           /* since 1970; from then on the server is asked again. 0 is never. */
  char *etag, *last_modified; /* nullable; with these the server can say that it is unchanged */
} SkeinReply;

gboolean skein_cache_has (const SkeinCache *cache, const char *url);
/* Fills in an empty @reply, also with one that has expired. */
gboolean skein_cache_read (const SkeinCache *cache, const char *url, SkeinReply *reply);
void skein_cache_write (const SkeinCache *cache, const char *url, const SkeinReply *reply);
void skein_cache_remove (const SkeinCache *cache, const char *url);
/* Deletes what is too old, and then the least recently used until the rest fits. */
void skein_cache_trim (const SkeinCache *cache);

gboolean skein_reply_has_expired (const SkeinReply *reply);
/* Leaves it empty. */
void skein_reply_clear (SkeinReply *reply);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinReply, skein_reply_clear)
