/* Positions on the WGS 84 ellipsoid. */

#pragma once

#include <glib.h>

typedef struct
{
  double lon, lat;
} SkeinLonLat;

/* In degrees. @west > @east crosses the antimeridian. */
typedef struct
{
  double west, south, east, north;
} SkeinBounds;

#define SKEIN_EARTH_RADIUS_M 6371008.8

/* Brings a longitude, or a difference of two, into [-180, 180]. */
double skein_lon_wrap (double degrees);

/* Along the shortest line on the ellipsoid. Bearings are clockwise from north, at the start. */
double skein_geodesic_distance_m (SkeinLonLat a, SkeinLonLat b);
double skein_geodesic_bearing_deg (SkeinLonLat from, SkeinLonLat to);
SkeinLonLat skein_geodesic_step (SkeinLonLat from, double bearing_deg, double distance_m);
/* The point at @share of the way, from 0 at @a to 1 at @b. */
SkeinLonLat skein_geodesic_lerp (SkeinLonLat a, SkeinLonLat b, double share);

/* These all allow for the antimeridian. */
double skein_bounds_width_deg (SkeinBounds bounds);
SkeinLonLat skein_bounds_centre (SkeinBounds bounds);
gboolean skein_bounds_contain (SkeinBounds bounds, SkeinLonLat position, double slack_deg);
/* Widens @bounds the shorter way round to hold @position. */
SkeinBounds skein_bounds_add (SkeinBounds bounds, SkeinLonLat position);
