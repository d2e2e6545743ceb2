/* Where items lie on the map. */

#pragma once

#include "app/map/skein-view.h"
#include "base/skein-limits.h"
#include "model/skein-heights.h"
#include "model/skein-scenario.h"

/* @ports is from skein_scenario_map_ids(). */
SkeinLonLat skein_place_get_position (const SkeinPlace *place, GHashTable *ports);
/* Fills in the start, the stops and the goal; returns how many. */
#define SKEIN_MAX_PLACES (SKEIN_MAX_STOPS + 2)
guint skein_operation_get_places (const SkeinOperation *operation,
                                  GHashTable *ports,
                                  SkeinLonLat places[SKEIN_MAX_PLACES]);
static inline gboolean
skein_item_is_building (const SkeinItem *item)
{
  return item->kind == SKEIN_ITEM_ZONE && skein_zone_is_building ((const SkeinZone *)item);
}

/* @ports is needed for operations only. */
SkeinBounds skein_item_get_bounds (const SkeinItem *item, GHashTable *ports);

/* The pixels of the straight lines between an operation's stops. */
GArray *skein_paint_project_operation (const SkeinView *view,
                                       const SkeinOperation *operation,
                                       GHashTable *ports);
/* A closed line of pixels, from the north-west corner clockwise. */
GArray *skein_paint_project_bounds (const SkeinView *view, SkeinBounds bounds);
/* The nearest port within a click of @pixel, or NULL. */
const SkeinPort *
skein_scenario_pick_port (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel);
