#pragma once

#include "app/document/skein-workspace.h"

struct _SkeinWorkspace
{
  GObject parent;
  GArray *steps; /* of Step */
  guint current;
  gboolean in_gesture, gesture_has_step;
  SkeinScenario *saved;

  SkeinPlanState state;
  SkeinVerdict *verdict;
  char *check_error;

  GHashTable *selected[SKEIN_N_ITEM_KINDS]; /* sets of ids */
  GPtrArray *selection;
  double playhead_s;
  GHashTable *jobs; /* by name */
};

void skein_workspace_gather_selection (SkeinWorkspace *self);
void skein_workspace_forget_selection (SkeinWorkspace *self);
