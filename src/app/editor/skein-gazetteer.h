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
/* Adds the built-in towns whose names begin with @name. */
void skein_gazetteer_add_towns (GArray *matches, const char *name);

/* Whether a server is set and may be asked. */
gboolean skein_gazetteer_is_online (void);
/* Whether the server is OpenStreetMap's public one, and the user has yet to choose it with its
 * usage policy in view. Until they do, searching fails and sends nothing. */
gboolean skein_gazetteer_needs_consent (void);
void skein_gazetteer_consent (void);
/* For tests, whose own server then stands for the public one. @host is in lower case. */
void skein_gazetteer_set_public_host (const char *host);

/* Keeps Nominatim's usage policy: a second at least between requests, and none repeated. The
 * caller must not search as the user types, and must credit OpenStreetMap. */
void skein_gazetteer_search_async (const char *name,
                                   GCancellable *cancellable,
                                   GAsyncReadyCallback callback,
                                   gpointer data);
GArray *skein_gazetteer_search_finish (GAsyncResult *result, GError **error);
