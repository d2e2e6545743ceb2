/* What the user has drawn on the map, and the items that can be made of it. */

#pragma once

#include "model/skein-scenario.h"

typedef enum
{
  SKEIN_DRAWING_POINT,
  SKEIN_DRAWING_TRIP,    /* start, any stops, and goal. The ends snap to ports */
  SKEIN_DRAWING_POLYGON, /* three points or more */
  SKEIN_DRAWING_CIRCLE,  /* its centre, and a point on its edge */
  SKEIN_DRAWING_TRACK,   /* two points or more */
  SKEIN_DRAWING_BOX,     /* two opposite corners */
  SKEIN_DRAWING_RULER,   /* like a track, but only to be measured */
} SkeinDrawingKind;

typedef struct
{
  SkeinDrawingKind kind;
  GArray *points;               /* of SkeinLonLat */
  char *start_port, *goal_port; /* of a trip; nullable ids */
} SkeinDrawing;

/* Along its points, from the first to the last. */
double skein_drawing_get_length_m (const SkeinDrawing *drawing);

/* A hover as long as the last one of @pattern, which is nullable. */
SkeinStop skein_drawing_to_stop (SkeinLonLat position, const SkeinOperation *pattern);

/* Each makes a new item, with an id and a name that are free in @scenario, and does not add it. */
SkeinPort *skein_drawing_to_port (const SkeinDrawing *point, const SkeinScenario *scenario);
SkeinOperation *skein_drawing_to_operation (const SkeinDrawing *trip,
                                            const SkeinScenario *scenario);
SkeinZone *skein_drawing_to_zone (const SkeinDrawing *polygon_or_circle,
                                  const SkeinScenario *scenario);
/* A helicopter that sets off at @start_s, steadily, half way up the airspace all along. */
SkeinTraffic *
skein_drawing_to_traffic (const SkeinDrawing *track, const SkeinScenario *scenario, double start_s);
