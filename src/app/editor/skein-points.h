/* The points by which an item is shaped: a port's pads; a polygon's corners, outline first; a
 * circle's centre and edge; an operation's start, stops and goal; a track's waypoints.
 *
 * Those that change @item take a copy that is not yet in a scenario. */

#pragma once

#include "model/skein-scenario.h"

#define SKEIN_MAX_CIRCLE_M 5000e3

/* To the centimetre, as files hold it. */
SkeinLonLat skein_position_round (SkeinLonLat position);

guint skein_operation_count_stops (const SkeinOperation *operation);
/* Both count among its stops. The stop at @from ends up at @to. */
void skein_operation_move_stop (SkeinOperation *operation, guint from, guint to);

guint skein_item_count_points (const SkeinItem *item);
/* @ports, from skein_scenario_map_ids(), is needed for operations only. */
SkeinLonLat skein_item_get_point (const SkeinItem *item, guint index, GHashTable *ports);
/* An operation's start or goal is tied to @port if that is not NULL. */
void
skein_item_set_point (SkeinItem *item, guint index, SkeinLonLat position, const SkeinPort *port);
/* Whether the point is an operation's start or goal. */
gboolean skein_item_point_is_end (const SkeinItem *item, guint index);

/* Finds where a point after @index would go: half way to the next. FALSE if there can be none. */
gboolean skein_item_get_midpoint (const SkeinItem *item,
                                  guint index,
                                  GHashTable *ports,
                                  SkeinLonLat *midpoint);
/* An operation's new point is a via point. */
void skein_item_insert_point (SkeinItem *item, guint after, SkeinLonLat position);
gboolean skein_item_can_remove_point (const SkeinItem *item, guint index);
/* A hole goes with its third corner. */
void skein_item_remove_point (SkeinItem *item, guint index);

/* FALSE for an operation that has no place but its ports. */
gboolean skein_item_can_move (const SkeinItem *item);
/* Moves all that is not tied to a port as the step from @from to @to does, keeping true sizes. */
void skein_item_move (SkeinItem *item, SkeinLonLat from, SkeinLonLat to);

/* Replaces the pads by @n_pads in a grid around the port. */
void skein_port_lay_out_pads (SkeinPort *port, guint n_pads, double spacing_m);
/* The least distance between two of its pads; INFINITY if it has one. */
double skein_port_get_spacing_m (const SkeinPort *port);
/* A spacing at which the scenario's largest drones can use neighbouring pads at once. */
double skein_scenario_get_roomy_spacing_m (const SkeinScenario *scenario);
