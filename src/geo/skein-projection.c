/* A position goes to the conformal sphere, through the spherical transverse Mercator, and then
 * through a series that corrects for the ellipsoid. The series are in the third flattening n, to
 * the fourth order, with Karney's coefficients. */

#include "geo/skein-projection.h"

#define FLATTENING (1 / 298.257223563)
#define N1 (FLATTENING / (2 - FLATTENING)) /* n, and then its powers */
#define N2 (N1 * N1)
#define N3 (N2 * N1)
#define N4 (N3 * N1)
#define RECTIFYING_RADIUS_M (6378137 / (1 + N1) * (1 + N2 / 4 + N4 / 64))
#define RADIANS (G_PI / 180)
#define ORDER 4
#define MAX_SAG_M 0.004

/* Karney's α; then his β, negated; then from the geodetic latitude to the conformal one, and
 * back. */
static const double to_plane[ORDER] = {
  N1 / 2 - 2 * N2 / 3 + 5 * N3 / 16 + 41 * N4 / 180,
  13 * N2 / 48 - 3 * N3 / 5 + 557 * N4 / 1440,
  61 * N3 / 240 - 103 * N4 / 140,
  49561 * N4 / 161280,
};

static const double from_plane[ORDER] = {
  -(N1 / 2 - 2 * N2 / 3 + 37 * N3 / 96 - N4 / 360),
  -(N2 / 48 + N3 / 15 - 437 * N4 / 1440),
  -(17 * N3 / 480 - 37 * N4 / 840),
  -(4397 * N4 / 161280),
};

static const double to_conformal[ORDER] = {
  -2 * N1 + 2 * N2 / 3 + 4 * N3 / 3 - 82 * N4 / 45,
  5 * N2 / 3 - 16 * N3 / 15 - 13 * N4 / 9,
  -26 * N3 / 15 + 34 * N4 / 21,
  1237 * N4 / 630,
};

static const double from_conformal[ORDER] = {
  2 * N1 - 2 * N2 / 3 - 2 * N3 + 116 * N4 / 45,
  7 * N2 / 3 - 8 * N3 / 5 - 227 * N4 / 45,
  56 * N3 / 15 - 136 * N4 / 35,
  4279 * N4 / 630,
};

/* Sums terms[k] * sin (2 (k + 1) a) by Clenshaw's recurrence, given sin (a) and cos (a). */
static double
sine_series (const double terms[ORDER], double sine, double cosine)
{
  double twice_cos_2a = 2 * (cosine * cosine - sine * sine);
  double newer = 0, older = 0;

  for (int k = ORDER - 1; k >= 0; k--)
    {
      double next = twice_cos_2a * newer - older + terms[k];

      older = newer;
      newer = next;
    }
  return newer * 2 * sine * cosine;
}

/* The same for the complex angle north + i east; the sum's real part is returned in y. */
static SkeinVec2
complex_sine_series (const double terms[ORDER],
                     double sin_north,
                     double cos_north,
                     double sinh_east)
{
  double sin_2n = 2 * sin_north * cos_north, cos_2n = cos_north * cos_north - sin_north * sin_north;
  double sinh_2e = 2 * sinh_east * sqrt (1 + sinh_east * sinh_east),
         cosh_2e = 1 + 2 * sinh_east * sinh_east;
  double real = 2 * cos_2n * cosh_2e, imaginary = -2 * sin_2n * sinh_2e;
  SkeinVec2 newer = { 0, 0 }, older = { 0, 0 };

  for (int k = ORDER - 1; k >= 0; k--)
    {
      SkeinVec2 next = { real * newer.x + imaginary * newer.y - older.x,
                         real * newer.y - imaginary * newer.x - older.y + terms[k] };

      older = newer;
      newer = next;
    }
  return (SkeinVec2){ sin_2n * cosh_2e * newer.x + cos_2n * sinh_2e * newer.y,
                      sin_2n * cosh_2e * newer.y - cos_2n * sinh_2e * newer.x };
}

SkeinProjection
skein_projection_at (SkeinLonLat centre)
{
  SkeinProjection projection = { .centre = centre, .centre_northing_m = 0 };

  projection.centre_northing_m = skein_project (&projection, centre).y;
  return projection;
}

SkeinVec2
skein_project (const SkeinProjection *projection, SkeinLonLat position)
{
  double lon = skein_lon_wrap (position.lon - projection->centre.lon) * RADIANS;
  double lat = position.lat * RADIANS;
  double conformal = lat + sine_series (to_conformal, sin (lat), cos (lat));
  double up = sin (conformal), ahead = cos (conformal) * cos (lon);
  double norm = sqrt (up * up + ahead * ahead);
  double sinh_east = cos (conformal) * sin (lon) / norm;
  SkeinVec2 shift = complex_sine_series (to_plane, up / norm, ahead / norm, sinh_east);

  return (SkeinVec2){ RECTIFYING_RADIUS_M * (asinh (sinh_east) + shift.x),
                      RECTIFYING_RADIUS_M * (atan2 (up, ahead) + shift.y)
                          - projection->centre_northing_m };
}

SkeinLonLat
skein_unproject (const SkeinProjection *projection, SkeinVec2 point)
{
  double north = (point.y + projection->centre_northing_m) / RECTIFYING_RADIUS_M;
  double east = point.x / RECTIFYING_RADIUS_M;
  SkeinVec2 shift = complex_sine_series (from_plane, sin (north), cos (north), sinh (east));
  double up = sin (north + shift.y), ahead = cos (north + shift.y), aside = sinh (east + shift.x);
  double level = sqrt (aside * aside + ahead * ahead), norm = sqrt (1 + aside * aside);
  double lat = atan2 (up, level) + sine_series (from_conformal, up / norm, level / norm);

  return (SkeinLonLat){ skein_lon_wrap (projection->centre.lon + atan2 (aside, ahead) / RADIANS),
                        lat / RADIANS };
}

guint
skein_projection_count_parts (SkeinVec2 a, SkeinVec2 b)
{
  /* A geodesic's image bends by x / R² at most, and so sags by that times length² / 8. */
  SkeinVec2 along = skein_vec2_sub (b, a);
  double bend = skein_max (fabs (a.x), fabs (b.x)) / (SKEIN_EARTH_RADIUS_M * SKEIN_EARTH_RADIUS_M);
  double sags = bend * skein_vec2_dot (along, along) / 8 / MAX_SAG_M;

  return sags <= 1 ? 1 : (guint)ceil (sqrt (skein_min (sags, 1e8)));
}
