/* Draws zones, each as its kind and its state ask. All of it works on any thread. */

#pragma once

#include "app/map/skein-paint.h"
#include "model/skein-scenario.h"

typedef enum
{
  SKEIN_ZONE_ACTIVE,
  SKEIN_ZONE_TIMED,  /* upcoming, or with no playhead, active at times */
  SKEIN_ZONE_LIFTED, /* or ignored */
} SkeinZoneState;

/* @states has a SkeinZoneState for each of the scenario's zones. */
void skein_paint_zones (cairo_t *cr,
                        const SkeinView *view,
                        const SkeinScenario *scenario,
                        const GByteArray *states,
                        GCancellable *cancellable);
/* Their names, as far as there is room; @taken is as for skein_paint_label(). */
void skein_paint_zone_labels (cairo_t *cr,
                              const SkeinView *view,
                              const SkeinScenario *scenario,
                              GArray *taken,
                              guint max_labels);

/* The zone's box in pixels. */
SkeinBox skein_paint_locate_zone (const SkeinView *view, const SkeinZone *zone);
