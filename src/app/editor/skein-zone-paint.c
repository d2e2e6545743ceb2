/* Real airspace is stacked: a town lies under five or six zones, and five tints on top of each
 * other would hide the map. So the zones of a family are tinted together, once, and only their
 * outlines tell them apart. Buildings have no outline or name, and are darker the higher they
 * reach. */

#include "config.h"

#include "app/editor/skein-zone-paint.h"

#include "app/editor/skein-item-shapes.h"
#include "model/skein-heights.h"
#include "model/skein-layers.h"

#include <glib/gi18n-lib.h>

#define MANY_ZONES 500 /* whose full outlines would drown the routes */
#define MIN_LABELLED_PX 30
#define LABEL_MARGIN_PX 160 /* a picture reaches beyond the map, and a name has a width */
#define MAX_LABEL_TRIES 30

typedef enum
{
  FAMILY_BUILDING,
  FAMILY_CONTROLLED, /* may be entered with a clearance */
  FAMILY_CLOSED,     /* and every kind that is not known */
} Family;

typedef struct
{
  const SkeinZone *zone;
  SkeinZoneState state;
  Family family;
} Shown;

static Family
get_family (const SkeinZone *zone)
{
  /* OpenAir's classes and types, and the restrictions of ED-269 and ED-318. */
  static const char *const controlled[] = { "A",
                                            "B",
                                            "C",
                                            "D",
                                            "E",
                                            "F",
                                            "G",
                                            "ATZ",
                                            "CTA",
                                            "CTR",
                                            "RMZ",
                                            "TMA",
                                            "TMZ",
                                            "CONDITIONAL",
                                            "NO_RESTRICTION",
                                            "REQ_AUTHORISATION",
                                            "REQ_AUTHORIZATION",
                                            "USPACE" };

  if (skein_zone_is_building (zone))
    return FAMILY_BUILDING;
  for (guint k = 0; zone->kind != NULL && k < G_N_ELEMENTS (controlled); k++)
    if (g_ascii_strcasecmp (zone->kind, controlled[k]) == 0)
      return FAMILY_CONTROLLED;
  return FAMILY_CLOSED;
}

static SkeinInk
get_ink (Family family)
{
  return family == FAMILY_CONTROLLED ? SKEIN_INK_AIRSPACE : SKEIN_INK_ZONE;
}

SkeinBox
skein_paint_locate_zone (const SkeinView *view, const SkeinZone *zone)
{
  g_autoptr (GArray) corners =
      skein_paint_project_bounds (view, skein_item_get_bounds (&zone->item, NULL));
  SkeinBox box = { g_array_index (corners, SkeinVec2, 0), g_array_index (corners, SkeinVec2, 2) };

  /* A geodesic edge bows beyond its ends. */
  return skein_box_grow (box, (box.high.x - box.low.x) / 20);
}

/* The darkest grey is for those that no flight can pass over. */
static void
draw_building (cairo_t *cr,
               const SkeinView *view,
               const SkeinScenario *scenario,
               const SkeinZone *zone)
{
  double height_m = zone->ceiling.reference != SKEIN_LEVEL_NONE ? zone->ceiling.height_m : INFINITY;

  if (zone->ceiling.reference == SKEIN_LEVEL_AMSL)
    height_m -= skein_terrain_height_m (
        scenario->terrain, skein_bounds_centre (skein_item_get_bounds (&zone->item, NULL)));
  skein_paint_trace_zone (cr, view, zone);
  skein_paint_set_ink (
      cr, view, SKEIN_INK_TEXT,
      skein_lerp (0.1, 0.55,
                  skein_clamp (height_m / skein_max (scenario->airspace.ceiling_m, 1), 0, 1)));
  cairo_fill (cr);
}

static void
tint (cairo_t *cr, const SkeinView *view, const GArray *all, Family family, SkeinZoneState state)
{
  double alpha = (family == FAMILY_CONTROLLED ? 0.1 : 0.2) * (state == SKEIN_ZONE_TIMED ? 0.45 : 1);
  gboolean has_begun = FALSE;

  for (guint k = 0; k < all->len; k++)
    {
      const Shown *shown = &g_array_index (all, Shown, k);

      if (shown->family != family || shown->state != state)
        continue;
      if (!has_begun)
        cairo_push_group (cr);
      has_begun = TRUE;
      skein_paint_trace_zone (cr, view, shown->zone);
      skein_paint_set_ink (cr, view, get_ink (family), 1);
      cairo_fill (cr);
    }
  if (!has_begun)
    return;
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, alpha);
}

static void
outline (cairo_t *cr, const SkeinView *view, const Shown *shown, gboolean is_one_of_many)
{
  static const double dashes_px[] = {
    [SKEIN_ZONE_ACTIVE] = 0, [SKEIN_ZONE_TIMED] = 6, [SKEIN_ZONE_LIFTED] = 2
  };

  skein_paint_trace_zone (cr, view, shown->zone);
  skein_paint_set_ink (
      cr, view, shown->state == SKEIN_ZONE_LIFTED ? SKEIN_INK_LINE : get_ink (shown->family), 0.9);
  skein_paint_stroke (cr, is_one_of_many ? 0.5 : 1.5, dashes_px[shown->state]);
}

void
skein_paint_zones (cairo_t *cr,
                   const SkeinView *view,
                   const SkeinScenario *scenario,
                   const GByteArray *states,
                   GCancellable *cancellable)
{
  g_return_if_fail (scenario != NULL);

  g_autoptr (GArray) outlined = g_array_new (FALSE, FALSE, sizeof (Shown));

  for (guint k = 0; k < scenario->zones->len && !g_cancellable_is_cancelled (cancellable); k++)
    {
      const SkeinZone *zone = scenario->zones->pdata[k];
      Shown shown = { zone, states->data[k], get_family (zone) };

      if (skein_layers_hide_item (scenario, zone)
          || !skein_box_overlaps (skein_paint_locate_zone (view, zone),
                                  skein_view_get_box (view, 0)))
        continue;
      if (shown.family == FAMILY_BUILDING && shown.state != SKEIN_ZONE_LIFTED)
        draw_building (cr, view, scenario, zone);
      else
        g_array_append_val (outlined, shown);
    }
  for (Family family = FAMILY_CONTROLLED; family <= FAMILY_CLOSED; family++)
    {
      tint (cr, view, outlined, family, SKEIN_ZONE_TIMED);
      tint (cr, view, outlined, family, SKEIN_ZONE_ACTIVE);
    }
  for (guint k = 0; k < outlined->len && !g_cancellable_is_cancelled (cancellable); k++)
    outline (cr, view, &g_array_index (outlined, Shown, k), outlined->len > MANY_ZONES);
}

typedef struct
{
  const SkeinZone *zone;
  SkeinBox box;
} Located;

static int
compare_widths (gconstpointer first, gconstpointer second)
{
  const Located *a = first, *b = second;

  return skein_compare (a->box.high.x - a->box.low.x, b->box.high.x - b->box.low.x);
}

/* Stacked airspace shares one centre, often a smaller zone's, so it is named on its outline. */
static void
label_outline (cairo_t *cr,
               const SkeinView *view,
               const SkeinZone *zone,
               const char *text,
               SkeinInk ink,
               GArray *taken)
{
  g_autoptr (GPtrArray) rings = skein_paint_project_zone (view, zone);
  const GArray *ring = rings->pdata[0];
  SkeinBox room = skein_view_get_box (view, -LABEL_MARGIN_PX);
  guint n_before = taken->len, n_tries = 0;

  for (guint k = 1; k < ring->len && taken->len == n_before && n_tries < MAX_LABEL_TRIES; k++)
    {
      SkeinVec2 at = skein_vec2_lerp (g_array_index (ring, SkeinVec2, k - 1),
                                      g_array_index (ring, SkeinVec2, k), 0.5);

      if (!skein_box_contains (room, at))
        continue;
      skein_paint_label (cr, view, at, text, ink, taken);
      n_tries++;
    }
}

static void
label (cairo_t *cr, const SkeinView *view, const Located *located, GArray *taken)
{
  const SkeinZone *zone = located->zone;
  SkeinInk ink = zone->ignored ? SKEIN_INK_LINE : get_ink (get_family (zone));
  g_autofree char *text =
      g_strdup_printf (zone->ignored ? _ ("Ignored: %s") : "%s", skein_item_get_title (zone));

  if (get_family (zone) == FAMILY_CONTROLLED)
    label_outline (cr, view, zone, text, ink, taken);
  else
    skein_paint_label (cr, view, skein_vec2_lerp (located->box.low, located->box.high, 0.5), text,
                       ink, taken);
}

void
skein_paint_zone_labels (cairo_t *cr,
                         const SkeinView *view,
                         const SkeinScenario *scenario,
                         GArray *taken,
                         guint max_labels)
{
  g_return_if_fail (scenario != NULL);

  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (Located));

  for (guint k = 0; k < scenario->zones->len; k++)
    {
      Located located = { scenario->zones->pdata[k] };

      if (skein_zone_is_building (located.zone) || skein_layers_hide_item (scenario, located.zone))
        continue;
      located.box = skein_paint_locate_zone (view, located.zone);
      if (located.box.high.x - located.box.low.x > MIN_LABELLED_PX
          && skein_box_overlaps (located.box, skein_view_get_box (view, 0)))
        g_array_append_val (all, located);
    }
  /* A small zone's name has only one place to go. */
  g_array_sort (all, compare_widths);
  for (guint k = 0; k < all->len && taken->len < max_labels; k++)
    label (cr, view, &g_array_index (all, Located, k), taken);
}
