/* Formats lengths, durations, clock times and positions. Values come in metres and seconds; the
 * preference for feet and the scenario's epoch are applied here and nowhere else. */

#include "config.h"

#include "app/settings/skein-units.h"

#include "app/settings/skein-settings.h"
#include "base/skein-scan.h"

#include <glib/gi18n-lib.h>

static gboolean
use_feet (void)
{
  return g_settings_get_boolean (skein_settings_get (), "use-feet");
}

double
skein_length_unit_m (void)
{
  return use_feet () ? SKEIN_FOOT_M : 1;
}

const char *
skein_length_unit_symbol (void)
{
  return use_feet () ? C_ ("unit", "ft") : C_ ("unit", "m");
}

char *
skein_show_length (double length_m)
{
  double value = length_m / skein_length_unit_m ();
  gboolean shows_tenths = fabs (value) < 100 && fabs (value - round (value)) >= 0.05;

  return g_strdup_printf ("%.*f %s", shows_tenths ? 1 : 0, value, skein_length_unit_symbol ());
}

char *
skein_show_distance (double distance_m)
{
  double value = distance_m / (use_feet () ? SKEIN_MILE_M : 1000);

  if (fabs (value) < 1)
    return skein_show_length (distance_m);
  return g_strdup_printf (use_feet () ? _ ("%.*f mi") : _ ("%.*f km"), fabs (value) < 100 ? 1 : 0,
                          value);
}

double
skein_epoch_time_of_day_s (const SkeinScenario *scenario)
{
  g_return_val_if_fail (scenario != NULL, NAN);

  g_autoptr (GDateTime) epoch = skein_scenario_dup_epoch (scenario);

  if (epoch == NULL)
    return 0;
  return g_date_time_get_hour (epoch) * 3600 + g_date_time_get_minute (epoch) * 60
         + g_date_time_get_seconds (epoch);
}

char *
skein_show_clock (const SkeinScenario *scenario, double time_s)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  double total_s = round (skein_epoch_time_of_day_s (scenario) + time_s);
  double days = floor (total_s / SKEIN_DAY_S);
  int second = isfinite (total_s) ? (int)(total_s - days * SKEIN_DAY_S) : 0;
  g_autofree char *clock =
      g_strdup_printf ("%02d:%02d:%02d", second / 3600, second / 60 % 60, second % 60);

  if (!isfinite (total_s))
    return g_strdup ("—");
  /* Translators: a time of day, then how many days after the scenario's first it is. */
  return days == 0 ? g_steal_pointer (&clock) : g_strdup_printf (_ ("%s %+.0f d"), clock, days);
}

char *
skein_show_position (SkeinLonLat position)
{
  return g_strdup_printf ("%.5f° %c, %.5f° %c", fabs (position.lat), position.lat < 0 ? 'S' : 'N',
                          fabs (position.lon), position.lon < 0 ? 'W' : 'E');
}

char *
skein_show_separation (SkeinBuffer a, SkeinBuffer b)
{
  g_autofree char *horizontal = skein_show_length (a.horizontal_m + b.horizontal_m);
  g_autofree char *vertical = skein_show_length (a.vertical_m + b.vertical_m);

  if (a.is_sphere && b.is_sphere)
    return g_steal_pointer (&horizontal);
  if (a.time_s + b.time_s == 0)
    return g_strdup_printf (_ ("%s sideways or %s in height"), horizontal, vertical);
  return g_strdup_printf (_ ("%s sideways or %s in height, even if one is %g s early or late"),
                          horizontal, vertical, a.time_s + b.time_s);
}
