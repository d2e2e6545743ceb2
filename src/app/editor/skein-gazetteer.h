/* Places by name: among the built-in towns, and from a Nominatim server. */

#pragma once

#include "geo/skein-geodesy.h"

#include <gio/gio.h>

typedef struct
{
  char *title, *detail;
  SkeinLonLat position;
  SkeinBounds bounds; /* of no size for a mere point */
} SkeinMatch;

/* An empty array of SkeinMatch. */
GArray *skein_matches_new (void);
/* Takes both texts. */
void skein_matches_add (GArray *matches, char *title, char *detail, SkeinLonLat position);
void skein_gazetteer_add_towns (GArray *matches, const char *name);

/* Whether a server is set and may be asked. */
gboolean skein_gazetteer_is_online (void);
/* Keeps Nominatim's usage policy: a second at least between requests, and none repeated. The
 * caller must not search as the user types, and must credit OpenStreetMap. */
void skein_gazetteer_search_async (const char *name,
                                   GCancellable *cancellable,
                                   GAsyncReadyCallback callback,
                                   gpointer data);
GArray *skein_gazetteer_search_finish (GAsyncResult *result, GError **error);
