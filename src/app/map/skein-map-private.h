/* What the files of the map share. */

#pragma once

#include "app/map/skein-map.h"

typedef struct
{
  SkeinVec2 pressed_at;
  gboolean moved;   /* since the press, by more than a click allows */
  gboolean grabbed; /* a handler took the press */
  /* Of the last click, to tell a double click. */
  SkeinVec2 clicked_at;
  guint32 clicked_ms;
  guint clicked_button, n_presses;
  gboolean keyboard; /* whether the crosshair stands in for the pointer */
} SkeinMapInput;

struct _SkeinMap
{
  GtkWidget parent_instance;

  GSignalGroup *settings_signals;
  GSignalGroup *style_signals;

  /* From the template. */
  ShumateMap *slippy;

  char *tile_credit;
  char *tile_problem;
  ShumateViewport *viewport; /* the slippy map's */
  ShumateLayer *tiles;       /* nullable */
  SkeinBounds to_fit;
  SkeinView fitted; /* what showed @to_fit last */
  guint fitter;     /* a tick callback, while @to_fit waits for a size */
  gboolean is_drawing;
  SkeinMapInput input;
};

void skein_map_init_input (SkeinMap *self);
void skein_map_snapshot_crosshair (SkeinMap *self, GtkSnapshot *snapshot);
/* Shows the tiles that the preferences ask for. */
void skein_map_update_tiles (SkeinMap *self);
/* Both are markup, and nullable. */
void skein_map_set_tile_notes (SkeinMap *self, const char *credit, const char *problem);
