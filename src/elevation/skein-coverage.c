/* Works out the area that needs terrain. Sizes are on a sphere, which is close enough for choosing
 * a margin and a spacing. */

#include "config.h"

#include "elevation/skein-coverage.h"

#include "base/skein-limits.h"

#include <glib/gi18n-lib.h>

#define DEGREE_M (SKEIN_EARTH_RADIUS_M * G_PI / 180)
#define SLACK_DEG 1e-6
#define MIN_MARGIN_M 1500
#define MARGIN_SHARE 0.15

static double
get_parallel_degree_m (SkeinBounds bounds)
{
  return DEGREE_M * cos ((bounds.north + bounds.south) / 2 * G_PI / 180);
}

SkeinVec2
skein_bounds_get_size_m (SkeinBounds bounds)
{
  return (SkeinVec2){ skein_bounds_width_deg (bounds) * get_parallel_degree_m (bounds),
                      (bounds.north - bounds.south) * DEGREE_M };
}

gboolean
skein_bounds_cover (SkeinBounds outer, SkeinBounds inner)
{
  double apart_deg =
      fabs (skein_lon_wrap (skein_bounds_centre (inner).lon - skein_bounds_centre (outer).lon));

  return inner.south >= outer.south - SLACK_DEG && inner.north <= outer.north + SLACK_DEG
         && apart_deg + skein_bounds_width_deg (inner) / 2
                <= skein_bounds_width_deg (outer) / 2 + SLACK_DEG;
}

static SkeinBounds
add_margin (SkeinBounds bounds)
{
  SkeinVec2 size_m = skein_bounds_get_size_m (bounds);
  double margin_m = skein_max (MIN_MARGIN_M, MARGIN_SHARE * skein_max (size_m.x, size_m.y));
  double east_deg = skein_min (margin_m / get_parallel_degree_m (bounds),
                               (359 - skein_bounds_width_deg (bounds)) / 2);

  return (SkeinBounds){ skein_lon_wrap (bounds.west - east_deg),
                        skein_max (bounds.south - margin_m / DEGREE_M, -90),
                        skein_lon_wrap (bounds.east + east_deg),
                        skein_min (bounds.north + margin_m / DEGREE_M, 90) };
}

gboolean
skein_coverage_get_area (const SkeinScenario *scenario, SkeinBounds *needed, SkeinBounds *wanted)
{
  SkeinVec2 size_m = skein_bounds_get_size_m (scenario->airspace.bounds);
  gboolean has_fleet = scenario->ports->len + scenario->operations->len > 0;
  SkeinScenario unbounded = *scenario;

  *needed = *wanted = scenario->airspace.bounds;
  /* Bounds that are wider than any plan can reach say nothing of where the drones fly. */
  if (!has_fleet
      || (scenario->airspace.has_bounds && hypot (size_m.x, size_m.y) <= 2 * SKEIN_MAX_RANGE_M))
    return scenario->airspace.has_bounds;
  unbounded.airspace.has_bounds = FALSE;
  skein_scenario_get_extent (&unbounded, needed);
  for (guint k = 0; !scenario->plan_outdated && k < scenario->flights->len; k++)
    {
      const GArray *waypoints = ((SkeinFlight *)scenario->flights->pdata[k])->waypoints;

      for (guint n = 0; n < waypoints->len; n++)
        *needed = skein_bounds_add (
            *needed, skein_waypoint_position (g_array_index (waypoints, SkeinWaypoint, n)));
    }
  *wanted = add_margin (*needed);
  return TRUE;
}

SkeinCoverage
skein_coverage_judge (const SkeinScenario *scenario)
{
  SkeinBounds needed, wanted;

  g_return_val_if_fail (scenario != NULL, SKEIN_COVERAGE_NONE);

  if (scenario->terrain == NULL)
    return SKEIN_COVERAGE_NONE;
  if (skein_coverage_get_area (scenario, &needed, &wanted)
      && !skein_bounds_cover (scenario->terrain->bounds, needed))
    return SKEIN_COVERAGE_PARTIAL;
  return SKEIN_COVERAGE_FULL;
}

const char *
skein_coverage_describe (SkeinCoverage coverage)
{
  if (coverage == SKEIN_COVERAGE_NONE)
    return _ ("There is no terrain, so planning assumes flat ground at sea level.");
  if (coverage == SKEIN_COVERAGE_PARTIAL)
    return _ (
        "The terrain does not cover the whole scenario, so heights beyond its edge are guesses.");
  return NULL;
}
