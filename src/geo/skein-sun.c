/* The Astronomical Almanac's short formulas for the sun's place, good to 0.01° in this century. The
 * sun moves while the day goes on, so an event is worked out for noon and then again for itself. */

#include "geo/skein-sun.h"

#include <math.h>

#define DAY_S 86400.0
#define J2000_S 946728000.0
#define RADIANS (G_PI / 180)
/* Of the sun's centre. At sunrise, refraction lifts its upper edge to the horizon. */
#define SUNRISE_DEG (-0.833)
#define TWILIGHT_DEG (-6.0)
#define N_ROUNDS 3

const char *const skein_sun_event_names[] = { "", "BMCT", "SR", "SS", "EECT", NULL };

/* @ahead_s is the equation of time: how far the sun runs ahead of its mean. */
static double
find_declination (double unix_s, double *ahead_s)
{
  double days = (unix_s - J2000_S) / DAY_S;
  double mean_longitude = (280.460 + 0.9856474 * days) * RADIANS;
  double anomaly = (357.528 + 0.9856003 * days) * RADIANS;
  double longitude = mean_longitude + (1.915 * sin (anomaly) + 0.020 * sin (2 * anomaly)) * RADIANS;
  double obliquity = (23.439 - 4e-7 * days) * RADIANS;
  double ascension = atan2 (cos (obliquity) * sin (longitude), cos (longitude));

  *ahead_s = remainder (mean_longitude - ascension, 2 * G_PI) / (2 * G_PI) * DAY_S;
  return asin (sin (obliquity) * sin (longitude));
}

double
skein_sun_find_s (SkeinSunEvent event, gint64 day, SkeinLonLat place)
{
  double height =
      (event == SKEIN_SUN_RISE || event == SKEIN_SUN_SET ? SUNRISE_DEG : TWILIGHT_DEG) * RADIANS;
  double mean_noon_s = ((double)day + 0.5 - place.lon / 360) * DAY_S, event_s = mean_noon_s;
  double lat = place.lat * RADIANS;

  g_return_val_if_fail (event != SKEIN_SUN_NONE, NAN);

  for (guint k = 0; k < N_ROUNDS; k++)
    {
      double ahead_s, declination = find_declination (event_s, &ahead_s);
      double hour_angle =
          acos ((sin (height) - sin (lat) * sin (declination)) / (cos (lat) * cos (declination)));

      event_s = mean_noon_s - ahead_s
                + (event <= SKEIN_SUN_RISE ? -hour_angle : hour_angle) / (2 * G_PI) * DAY_S;
    }
  return event_s;
}
