/* The handles by which the selected item is reshaped. */

#pragma once

#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"

#define SKEIN_NO_POINT G_MAXUINT

/* A point of the selected item, or the place for a new one, as drawn on the map. */
typedef struct
{
  SkeinVec2 pixel;
  SkeinLonLat position;
  guint index;          /* as skein-points.h numbers them */
  gboolean is_midpoint; /* then @index is of the point before it */
} SkeinHandle;

/* The selected item's handles, as SkeinHandle, that are in view and far enough apart to be used. */
GArray *skein_handles_list (SkeinWorkspace *workspace, const SkeinView *view);

/* Finds the nearest handle within a click of @pixel. */
gboolean
skein_handles_find (SkeinWorkspace *workspace, SkeinMap *map, SkeinVec2 pixel, SkeinHandle *handle);

/* The point of the one selected item that is being edited, or SKEIN_NO_POINT. */
guint skein_handles_get_current_point (SkeinWorkspace *workspace);
