/* The app's own requests for map tiles and place names, under Skein's User-Agent. Replies are
 * cached and revalidated as their headers say. Nothing is sent while the app is offline. */

#pragma once

#include <gio/gio.h>

/* Any status but 200 is an error, and so is a reply of more than a few megabytes. */
void skein_web_get_async (const char *url,
                          GCancellable *cancellable,
                          GAsyncReadyCallback callback,
                          gpointer data);
GBytes *skein_web_get_finish (GAsyncResult *result, GError **error);

/* Writes the cache's index, so that the next run finds the replies. */
void skein_web_flush (void);
