/* Geodesics by Karney's method, from the small part of PROJ that needs no set-up and no database;
 * and boxes of longitude and latitude, which may cross the antimeridian. */

#include "geo/skein-geodesy.h"

#include <geodesic.h>
#include <math.h>

static const struct geod_geodesic *
wgs84 (void)
{
  static struct geod_geodesic ellipsoid;
  static gsize ready;

  if (g_once_init_enter (&ready))
    {
      geod_init (&ellipsoid, 6378137, 1 / 298.257223563);
      g_once_init_leave (&ready, 1);
    }
  return &ellipsoid;
}

double
skein_lon_wrap (double degrees)
{
  return fabs (degrees) <= 180 ? degrees : remainder (degrees, 360);
}

double
skein_geodesic_distance_m (SkeinLonLat a, SkeinLonLat b)
{
  double distance_m;

  geod_inverse (wgs84 (), a.lat, a.lon, b.lat, b.lon, &distance_m, NULL, NULL);
  return distance_m;
}

double
skein_geodesic_bearing_deg (SkeinLonLat from, SkeinLonLat to)
{
  double bearing_deg;

  geod_inverse (wgs84 (), from.lat, from.lon, to.lat, to.lon, NULL, &bearing_deg, NULL);
  return bearing_deg;
}

SkeinLonLat
skein_geodesic_step (SkeinLonLat from, double bearing_deg, double distance_m)
{
  SkeinLonLat to;

  geod_direct (wgs84 (), from.lat, from.lon, bearing_deg, distance_m, &to.lat, &to.lon, NULL);
  return to;
}

SkeinLonLat
skein_geodesic_lerp (SkeinLonLat a, SkeinLonLat b, double share)
{
  double distance_m, bearing_deg;

  geod_inverse (wgs84 (), a.lat, a.lon, b.lat, b.lon, &distance_m, &bearing_deg, NULL);
  return skein_geodesic_step (a, bearing_deg, distance_m * share);
}

double
skein_bounds_width_deg (SkeinBounds bounds)
{
  return bounds.east - bounds.west + (bounds.east < bounds.west ? 360 : 0);
}

SkeinLonLat
skein_bounds_centre (SkeinBounds bounds)
{
  return (SkeinLonLat){ skein_lon_wrap (bounds.west + skein_bounds_width_deg (bounds) / 2),
                        (bounds.south + bounds.north) / 2 };
}

gboolean
skein_bounds_contain (SkeinBounds bounds, SkeinLonLat position, double slack_deg)
{
  double from_centre = skein_lon_wrap (position.lon - skein_bounds_centre (bounds).lon);
  /* A position on the very edge must not fall out by a rounding error. */
  double slack = slack_deg + 1e-12;

  return fabs (from_centre) <= skein_bounds_width_deg (bounds) / 2 + slack
         && position.lat >= bounds.south - slack && position.lat <= bounds.north + slack;
}

SkeinBounds
skein_bounds_add (SkeinBounds bounds, SkeinLonLat position)
{
  double from_centre = skein_lon_wrap (position.lon - skein_bounds_centre (bounds).lon);
  double half = skein_bounds_width_deg (bounds) / 2;

  if (from_centre > half + 1e-12)
    bounds.east = position.lon;
  else if (from_centre < -half - 1e-12)
    bounds.west = position.lon;
  bounds.south = MIN (bounds.south, position.lat);
  bounds.north = MAX (bounds.north, position.lat);
  return bounds;
}
