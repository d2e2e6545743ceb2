/* Where items lie on the map. */

#pragma once

#include "app/map/skein-view.h"
#include "model/skein-scenario.h"

/* @ports is from skein_scenario_map_ids(). */
SkeinLonLat skein_place_get_position (const SkeinPlace *place, GHashTable *ports);
/* Fills in the start, the service point if there is one, and the goal; returns how many. */
guint skein_operation_get_places (const SkeinOperation *operation,
                                  GHashTable *ports,
                                  SkeinLonLat stops[3]);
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
