/* Turns the geometry of any format into zones. Only what is plain from one feature is
 * repaired here; skein-import-cut.c does the rest. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"
#include "formats/io/skein-json-writer.h"
#include "model/skein-calendar.h"

#include <glib/gi18n-lib.h>

static gboolean
are_same (SkeinLonLat a, SkeinLonLat b)
{
  return a.lon == b.lon && a.lat == b.lat;
}

static void
drop_repeats (GArray *ring)
{
  SkeinLonLat *p = (SkeinLonLat *)ring->data;
  guint count = 0;

  for (guint k = 0; k < ring->len; k++)
    if (count == 0 || !are_same (p[k], p[count - 1]))
      p[count++] = p[k];
  /* Most formats repeat the first corner at the end, and Skein's rings do not. */
  if (count > 1 && are_same (p[0], p[count - 1]))
    count--;
  g_array_set_size (ring, count);
}

/* Hours that follow the sun need the place, which a file gives after them. */
static void
place_periods (GArray *periods, const SkeinZone *zone)
{
  g_autoptr (GPtrArray) outline = skein_polygon_new ();
  SkeinBounds box;

  g_ptr_array_add (outline, skein_zone_is_circle (zone)
                                ? skein_ring_new_circle (zone->centre, zone->radius_m, TRUE)
                                : g_array_copy (zone->rings->pdata[0]));
  skein_polygon_unwrap (outline);
  box = skein_ring_get_box (outline->pdata[0]);
  box = (SkeinBounds){ skein_number_round (box.west, 3), skein_number_round (box.south, 3),
                       skein_number_round (skein_min (box.east, box.west + 360), 3),
                       skein_number_round (box.north, 3) };
  for (guint k = 0; k < periods->len; k++)
    g_array_index (periods, SkeinPeriod, k).sun_bounds = box;
}

static gboolean
follows_sun (const GArray *periods)
{
  for (guint k = 0; periods != NULL && k < periods->len; k++)
    if (g_array_index (periods, SkeinPeriod, k).start_event != SKEIN_SUN_NONE
        || g_array_index (periods, SkeinPeriod, k).end_event != SKEIN_SUN_NONE)
      return TRUE;
  return FALSE;
}

static void
add_zone (SkeinImportContext *context, SkeinFeature *feature, SkeinZone *zone)
{
  if (feature->problem == NULL && skein_import_context_goes_on (context))
    skein_import_context_set_levels (context, feature, zone);
  if (feature->problem == NULL && follows_sun (feature->periods))
    place_periods (feature->periods, zone);
  if (feature->periods != NULL && !feature->is_always_active
      && skein_import_context_count_points (context, feature->periods->len))
    skein_zone_set_periods (zone, feature->periods, context->epoch, context->horizon);
  if (zone->active != NULL && skein_import_context_count_points (context, zone->active->len)
      && (zone->active->len == 0
          || g_array_index (zone->active, SkeinSpan, zone->active->len - 1).until <= 0))
    skein_feature_remark (feature, SKEIN_IMPORT_TAKEN, _ ("It is never active after the epoch."));
  skein_import_context_add (context, feature, zone);
}

/* Each part of a feature is judged by its own width. */
static void
add_part (SkeinImportContext *context, SkeinFeature *feature, SkeinZone *zone, double width_m)
{
  SkeinStatedHeight ceiling = feature->ceiling;
  SkeinThing thing = feature->thing;

  if (feature->problem == NULL || skein_zone_is_circle (zone))
    context->has_zones = TRUE;
  skein_import_context_apply_height (context, feature, width_m);
  add_zone (context, feature, zone);
  feature->ceiling = ceiling;
  feature->thing = thing;
}

static double
measure_width_m (const GArray *ring)
{
  SkeinBounds box = skein_ring_get_box (ring);

  return skein_max ((box.east - box.west) * cos (box.south * G_PI / 180), box.north - box.south)
         * SKEIN_EARTH_RADIUS_M * G_PI / 180;
}

/* A hole that is as large as the outline would leave nothing of the zone. */
static void
put_outline_first (SkeinFeature *feature, GPtrArray *rings)
{
  double outline_area;

  if (rings->len < 2)
    return;
  skein_polygon_unwrap (rings);
  outline_area = fabs (skein_ring_get_area (rings->pdata[0]));
  for (guint k = rings->len; k-- > 1;)
    {
      gpointer outline = rings->pdata[0];
      double area = fabs (skein_ring_get_area (rings->pdata[k])), excess = area / outline_area - 1;

      if (!(excess > -1e-9))
        continue;
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED,
          _ ("A hole was no smaller than its outline, so it was taken as the outline."));
      rings->pdata[0] = rings->pdata[k];
      rings->pdata[k] = outline;
      outline_area = area;
      if (excess < 1e-9)
        g_ptr_array_remove_index (rings, k);
    }
}

static void
drop_empty_holes (SkeinFeature *feature, GPtrArray *rings)
{
  for (guint k = rings->len; k-- > 1;)
    if (((GArray *)rings->pdata[k])->len < 3)
      {
        g_ptr_array_remove_index_fast (rings, k);
        skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                              _ ("A hole with fewer than three corners was left out."));
      }
}

void
skein_import_context_add_polygon (SkeinImportContext *context,
                                  SkeinFeature *feature,
                                  GPtrArray *polygon)
{
  SkeinZone *zone = skein_zone_new (NULL);
  GArray *outline;
  guint64 n_corners;

  g_ptr_array_extend_and_steal (zone->rings, polygon);
  for (guint k = 0; k < zone->rings->len; k++)
    drop_repeats (zone->rings->pdata[k]);
  n_corners = skein_polygon_count_corners (zone->rings);
  skein_import_context_expect (context, 0, n_corners);
  context->n_corners += n_corners;
  put_outline_first (feature, zone->rings);
  drop_empty_holes (feature, zone->rings);
  outline = zone->rings->len > 0 ? zone->rings->pdata[0] : NULL;
  /* Cables are published as zones of two points. There and back is a ring that can be mended. */
  if (outline != NULL && outline->len == 2)
    {
      SkeinLonLat end = g_array_index (outline, SkeinLonLat, 1);

      g_array_append_val (outline, end);
    }
  if (outline == NULL || outline->len < 3)
    skein_feature_remark (feature, SKEIN_IMPORT_SKIPPED,
                          _ ("Its outline is missing, or is a single point."));
  add_part (context, feature, zone,
            feature->problem == NULL ? measure_width_m (outline) : INFINITY);
}

void
skein_import_context_add_line (SkeinImportContext *context, SkeinFeature *feature, GArray *line)
{
  const SkeinLonLat *p = (const SkeinLonLat *)line->data;
  gboolean is_open = line->len < 4 || skein_geodesic_distance_m (p[0], p[line->len - 1]) > 1;
  GPtrArray *polygon;

  if ((is_open || feature->thing == SKEIN_THING_CABLE) && feature->thing != SKEIN_THING_BUILDING
      && skein_import_context_add_cable (context, feature, line))
    {
      g_array_unref (line);
      return;
    }
  polygon = skein_polygon_new ();
  if (is_open && feature->thing == SKEIN_THING_BUILDING)
    skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                          _ ("It is a building whose outline is open, so that was closed."));
  else if (is_open)
    skein_feature_remark (feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It is an open line, which encloses no area."));
  else if (!skein_feature_is_structure (feature))
    skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                          _ ("It is a closed line, which was taken as the outline of a zone."));
  g_ptr_array_add (polygon, line);
  skein_import_context_add_polygon (context, feature, polygon);
}

void
skein_import_context_add_circle (SkeinImportContext *context,
                                 SkeinFeature *feature,
                                 SkeinLonLat centre,
                                 double radius_m)
{
  SkeinZone *zone = skein_zone_new (NULL);

  zone->centre = centre;
  zone->radius_m = skein_number_round (radius_m, 6);
  if (!(radius_m >= SKEIN_MIN_RADIUS_M && radius_m <= SKEIN_MAX_IMPORT_RADIUS_M))
    skein_feature_remark (feature, SKEIN_IMPORT_SKIPPED,
                          _ ("Its radius is missing, or not between 0.1 m and 1000 km."));
  add_part (context, feature, zone, INFINITY);
}
