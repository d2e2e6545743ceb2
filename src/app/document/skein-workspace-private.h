/* What the files of the workspace share. */

#pragma once

#include "app/document/skein-workspace.h"

struct _SkeinWorkspace
{
  GObject parent_instance;

  GArray *steps; /* of Step */
  guint current;
  gboolean in_gesture, gesture_has_step;
  char *half_done; /* nullable */
  gboolean has_document;
  SkeinScenario *saved;
  SkeinScenario *earlier; /* on show in place of the current one; nullable */

  SkeinPlanState state;
  SkeinVerdict *verdict;
  char *check_error;

  GHashTable *selected[SKEIN_N_ITEM_KINDS]; /* sets of ids */
  GPtrArray *selection;
  guint point;
  double playhead_s;
  GListStore *findings[SKEIN_N_FINDING_SOURCES];
  GHashTable *jobs; /* by name */
};

/* Finds the selected ids in the current scenario, and signals nothing. */
void skein_workspace_gather_selection (SkeinWorkspace *self);
/* Empties the sets of selected ids, and signals nothing. */
void skein_workspace_forget_selection (SkeinWorkspace *self);
