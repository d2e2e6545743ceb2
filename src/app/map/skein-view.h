/* The one transform between the globe and the map's pixels. A plain value, for any thread.
 *
 * Mercator points run from 0 to 1, east and south. Keep bulk geometry in that form: turning it into
 * pixels is then one multiplication. North is always up. */

#pragma once

#include "geo/skein-geodesy.h"
#include "geo/skein-vec.h"

#define SKEIN_TILE_PX 256
#define SKEIN_MIN_ZOOM 2
#define SKEIN_MAX_ZOOM 20
/* How near a click must be to what it picks. */
#define SKEIN_PICK_PX 8

typedef struct
{
  SkeinVec2 centre; /* Mercator */
  double world_px;  /* the width of the whole world */
  int width, height;
  gboolean dark; /* whether to draw in the dark style */
} SkeinView;

/* Latitudes are held within the square, at about 85°. */
SkeinVec2 skein_mercator (SkeinLonLat position);
SkeinLonLat skein_mercator_invert (SkeinVec2 point);

/* The pixel of the copy of @point that is nearest to the view, so the antimeridian is no seam. */
static inline SkeinVec2
skein_view_place (const SkeinView *view, SkeinVec2 point)
{
  double east = point.x - view->centre.x;

  if (east > 0.5)
    east -= 1;
  else if (east < -0.5)
    east += 1;
  return (SkeinVec2){ east * view->world_px + view->width / 2.0,
                      (point.y - view->centre.y) * view->world_px + view->height / 2.0 };
}

SkeinVec2 skein_view_project (const SkeinView *view, SkeinLonLat position);
/* The same for the next point of a line: the copy that is nearest to the pixel @previous. */
SkeinVec2
skein_view_project_after (const SkeinView *view, SkeinLonLat position, SkeinVec2 previous);
SkeinLonLat skein_view_unproject (const SkeinView *view, SkeinVec2 pixel);
double skein_view_metres_per_px (const SkeinView *view, double latitude);
/* The view's pixels, widened by @margin_px. */
SkeinBox skein_view_get_box (const SkeinView *view, double margin_px);
