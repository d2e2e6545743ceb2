/* Asks the user to draw something on the map, with the pointer or the keyboard. */

#pragma once

#include "app/skein-window.h"

typedef enum
{
  SKEIN_DRAWING_POINT,
  SKEIN_DRAWING_TRIP, /* start, service point and goal; or start and goal. The ends snap to ports */
  SKEIN_DRAWING_POLYGON, /* three points or more */
  SKEIN_DRAWING_CIRCLE,  /* its centre, and a point on its edge */
  SKEIN_DRAWING_TRACK,   /* two points or more */
  SKEIN_DRAWING_BOX,     /* two opposite corners */
} SkeinDrawingKind;

typedef struct
{
  SkeinDrawingKind kind;
  GArray *points;               /* of SkeinLonLat */
  char *start_port, *goal_port; /* of a trip; nullable ids */
} SkeinDrawing;

/* @drawing is lent; it is NULL if the user cancelled, or another request took this one's place.
 * Called once for each request, unless the window closes first. It may ask again. */
typedef void (*SkeinDrawingFunc) (const SkeinDrawing *drawing, gpointer data);

void skein_drawing_attach (SkeinWindow *window);
/* @title, such as "Closure", heads the hint of what to do next. */
void skein_drawing_ask (SkeinWindow *window,
                        SkeinDrawingKind kind,
                        const char *title,
                        SkeinDrawingFunc done,
                        gpointer data);
void skein_drawing_cancel (SkeinWindow *window);
gboolean skein_drawing_is_active (SkeinWindow *window);

/* Each makes a new item, with an id and a name that are free in @scenario, and does not add it. */
SkeinPort *skein_drawing_to_port (const SkeinDrawing *point, const SkeinScenario *scenario);
SkeinOperation *skein_drawing_to_operation (const SkeinDrawing *trip,
                                            const SkeinScenario *scenario);
SkeinZone *skein_drawing_to_zone (const SkeinDrawing *polygon_or_circle,
                                  const SkeinScenario *scenario);
/* A helicopter that sets off at @start_s, steadily, half way up the airspace at each point. */
SkeinTraffic *
skein_drawing_to_traffic (const SkeinDrawing *track, const SkeinScenario *scenario, double start_s);
