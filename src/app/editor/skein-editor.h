/* The features with which a scenario is authored, and what they share. */

#pragma once

#include "app/skein-findings.h"

#define SKEIN_NO_POINT G_MAXUINT

void skein_item_layers_attach (SkeinWindow *window);
void skein_item_list_attach (SkeinWindow *window);
void skein_tools_attach (SkeinWindow *window);
void skein_selection_attach (SkeinWindow *window);
void skein_selection_layer_attach (SkeinWindow *window);
void skein_dragging_attach (SkeinWindow *window);
void skein_inspector_attach (SkeinWindow *window);
void skein_add_many_attach (SkeinWindow *window);
void skein_go_to_attach (SkeinWindow *window);
void skein_lint_attach (SkeinWindow *window);

/* The map shows the items of @earlier, a step in the plan's history, until the scenario next
 * changes. NULL shows the document's own. */
void skein_item_layers_show (SkeinWindow *window, const SkeinScenario *earlier);

/* The point of the one selected item that is being edited, as skein-points.h numbers them. */
guint skein_selection_get_point (SkeinWindow *window);
void skein_selection_set_point (SkeinWindow *window, guint index);
/* Ends a drag as if it had not begun. Returns whether there was one. */
gboolean skein_dragging_cancel (SkeinWindow *window);

/* A point of the selected item, or the place for a new one, as drawn on the map. */
typedef struct
{
  SkeinVec2 pixel;
  SkeinLonLat position;
  guint index;
  gboolean is_midpoint; /* then @index is of the point before it */
} SkeinHandle;

/* The handles that are in view and far enough apart to be used. */
GArray *skein_selection_list_handles (SkeinWorkspace *workspace, const SkeinView *view);
gboolean skein_selection_find_handle (SkeinWindow *window, SkeinVec2 pixel, SkeinHandle *handle);

/* Mistakes that show without planning, as SkeinFinding. On any thread. */
GPtrArray *skein_lint (const SkeinScenario *scenario, GCancellable *cancellable);
