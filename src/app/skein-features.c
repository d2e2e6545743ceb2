#include "app/skein-features.h"

#include "app/document/skein-files.h"
#include "app/editor/skein-drawing.h"
#include "app/editor/skein-editor.h"
#include "app/preferences/skein-preferences.h"
#include "app/skein-findings.h"
#include "app/skein-plan-status.h"

/* The order is that of their widgets and menu items. */
void
skein_features_attach (SkeinWindow *window)
{
  skein_files_attach (window);
  skein_autosave_attach (window);
  skein_welcome_attach (window);
  skein_undo_attach (window);
  skein_navigation_attach (window);
  skein_plan_status_attach (window);
  skein_planning_attach (window);
  skein_progress_attach (window);
  skein_findings_attach (window);
  skein_preferences_attach (window);
  skein_exchange_attach (window);
  skein_terrain_attach (window);
  skein_item_layers_attach (window);
  skein_item_list_attach (window);
  skein_drawing_attach (window);
  skein_dragging_attach (window);
  skein_selection_attach (window);
  skein_selection_layer_attach (window);
  skein_tools_attach (window);
  skein_add_many_attach (window);
  skein_go_to_attach (window);
  skein_lint_attach (window);
  skein_inspector_attach (window);

  skein_review_attach (window);
}
