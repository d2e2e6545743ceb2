/* Types of aircraft: their life cycle, and the power that they draw.
 *
 * Power follows momentum theory: in level flight it grows with the mass to the power of 1.5, and
 * a climb adds the work against gravity. A descent gives nothing back. */

#include "model/skein-aircraft.h"

#include "geo/skein-vec.h"

#define DEFAULT_RESERVE 0.2
#define GRAVITY_MPS2 9.81
#define CLIMB_EFFICIENCY 0.75
#define MASS_EXPONENT 1.5

SkeinAircraft *
skein_aircraft_new (const char *id)
{
  SkeinAircraft *aircraft = g_atomic_rc_box_new0 (SkeinAircraft);

  aircraft->id = g_strdup (id);
  aircraft->motion = skein_motion_parameters_get_defaults (SKEIN_AUTOPILOT_NONE);
  aircraft->airspeed_mps = INFINITY;
  aircraft->max_wind_mps = INFINITY;
  aircraft->mass_kg = NAN;
  aircraft->battery_wh = INFINITY;
  aircraft->reserve = DEFAULT_RESERVE;
  aircraft->power_curve = g_array_new (FALSE, FALSE, sizeof (SkeinPowerPoint));
  return aircraft;
}

SkeinAircraft *
skein_aircraft_copy (const SkeinAircraft *aircraft)
{
  SkeinAircraft *copy;

  g_return_val_if_fail (aircraft != NULL, NULL);

  copy = g_atomic_rc_box_dup (sizeof *aircraft, (gpointer)aircraft);
  copy->id = g_strdup (aircraft->id);
  copy->name = g_strdup (aircraft->name);
  copy->power_curve = g_array_copy (aircraft->power_curve);
  copy->buffer_extra = g_strdup (aircraft->buffer_extra);
  copy->motion_extra = g_strdup (aircraft->motion_extra);
  copy->extra = g_strdup (aircraft->extra);
  return copy;
}

SkeinAircraft *
skein_aircraft_ref (const SkeinAircraft *aircraft)
{
  return g_atomic_rc_box_acquire ((gpointer)aircraft);
}

static void
clear_aircraft (gpointer data)
{
  SkeinAircraft *aircraft = data;

  g_free (aircraft->id);
  g_free (aircraft->name);
  g_array_unref (aircraft->power_curve);
  g_free (aircraft->buffer_extra);
  g_free (aircraft->motion_extra);
  g_free (aircraft->extra);
}

void
skein_aircraft_unref (SkeinAircraft *aircraft)
{
  g_atomic_rc_box_release_full (aircraft, clear_aircraft);
}

const char *
skein_aircraft_get_title (const SkeinAircraft *aircraft)
{
  g_return_val_if_fail (aircraft != NULL, NULL);

  return aircraft->name != NULL && aircraft->name[0] != '\0' ? aircraft->name : aircraft->id;
}

double
skein_aircraft_get_usable_wh (const SkeinAircraft *aircraft)
{
  g_return_val_if_fail (aircraft != NULL, 0);

  return aircraft->battery_wh * (1 - aircraft->reserve);
}

static double
get_level_power_w (const GArray *curve, double airspeed_mps)
{
  const SkeinPowerPoint *points = (const SkeinPowerPoint *)curve->data;

  if (airspeed_mps <= points[0].airspeed_mps)
    return points[0].power_w;

  for (guint k = 1; k < curve->len; k++)
    {
      SkeinPowerPoint slower = points[k - 1], faster = points[k];

      if (airspeed_mps <= faster.airspeed_mps)
        return skein_lerp (slower.power_w, faster.power_w,
                           (airspeed_mps - slower.airspeed_mps)
                               / (faster.airspeed_mps - slower.airspeed_mps));
    }
  return points[curve->len - 1].power_w;
}

double
skein_aircraft_get_power_w (const SkeinAircraft *aircraft,
                            double airspeed_mps,
                            double climb_mps,
                            double payload_kg)
{
  double mass_kg, level_w;

  g_return_val_if_fail (aircraft != NULL, INFINITY);
  g_return_val_if_fail (aircraft->power_curve->len > 0 && aircraft->mass_kg > 0, INFINITY);

  mass_kg = aircraft->mass_kg + payload_kg;
  level_w = get_level_power_w (aircraft->power_curve, airspeed_mps)
            * pow (mass_kg / aircraft->mass_kg, MASS_EXPONENT);
  return level_w + mass_kg * GRAVITY_MPS2 * MAX (climb_mps, 0) / CLIMB_EFFICIENCY;
}
