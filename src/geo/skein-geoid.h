/* The height of mean sea level (EGM96) above the WGS 84 ellipsoid. For one thread at a time. */

#pragma once

#include "geo/skein-geodesy.h"

typedef struct _SkeinGeoid SkeinGeoid;

/* Fails if PROJ's grid is not installed. */
SkeinGeoid *skein_geoid_new (GError **error);
void skein_geoid_free (SkeinGeoid *geoid);
double skein_geoid_height_m (SkeinGeoid *geoid, SkeinLonLat position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinGeoid, skein_geoid_free)
