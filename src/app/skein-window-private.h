/* What the files of the window share. */

#pragma once

#include "app/skein-window.h"

#include "app/document/skein-autosave.h"
#include "app/document/skein-undo-buttons.h"
#include "app/editor/skein-drawing-layer.h"
#include "app/editor/skein-go-to-button.h"
#include "app/editor/skein-inspector.h"
#include "app/editor/skein-item-list.h"
#include "app/editor/skein-item-offers.h"
#include "app/editor/skein-linter.h"
#include "app/editor/skein-selector.h"
#include "app/editor/skein-tool-palette.h"
#include "app/exchange/skein-exporter.h"
#include "app/exchange/skein-import-page.h"
#include "app/exchange/skein-printer.h"
#include "app/planning/skein-plan-findings.h"
#include "app/planning/skein-plan-runner.h"
#include "app/planning/skein-problems-page.h"
#include "app/review/skein-events-page.h"
#include "app/review/skein-timeline.h"
#include "app/rota/skein-schedule-panel.h"
#include "app/skein-welcome.h"
#include "app/table/skein-clipboard.h"
#include "app/terrain/skein-terrain-loader.h"
#include "app/what-if/skein-event-tools.h"
#include "app/what-if/skein-what-if.h"
#include "app/wind/skein-wind-card.h"

struct _SkeinWindow
{
  AdwApplicationWindow parent_instance;

  /* From the template. */
  SkeinWorkspace *workspace;
  SkeinFiles *files;
  SkeinAutosave *autosave;
  SkeinPlanRunner *planner;
  SkeinExporter *exporter;
  SkeinLinter *linter;
  SkeinPlanFindings *plan_findings;
  SkeinReview *review;
  SkeinWhatIf *what_if;
  SkeinMap *map;
  SkeinSelector *selector;
  SkeinClipboard *clipboard;
  SkeinEventTools *event_tools;
  SkeinTerrainLoader *terrain_loader;
  SkeinWindCard *wind_card;
  SkeinWelcome *welcome;
  SkeinUndoButtons *undo_buttons;
  SkeinGoToButton *go_to_button;
  SkeinItemList *item_list;
  SkeinInspector *inspector;
  SkeinProblemsPage *problems_page;
  SkeinImportPage *import_page;
  SkeinEventsPage *events_page;
  SkeinTimeline *timeline;
  SkeinSchedulePanel *schedule_panel;
  SkeinToolPalette *palette;
  SkeinDrawingLayer *drawing_layer;
  SkeinItemOffers *item_offers;
  SkeinPrinter *printer;
  GtkWidget *header_start;
  GtkWidget *header_end;
  GtkWidget *sidebar_button;
  GtkMenuButton *menu_button;
  GtkStack *faces;
  GtkWidget *split;
  GtkWidget *sidebar;
  AdwViewStack *pages;
  AdwToastOverlay *toasts;

  AdwToast *toast;   /* the one on show; weak */
  GtkWindow *manual; /* weak */
  GtkWindow *table;  /* weak */
  gboolean is_stopped;
  GSimpleActionGroup *own_actions;
  GHashTable
      *part_actions; /* from the name of each that the window forwards, to the part's GAction */
  GtkEventController *typing_keys; /* shortcuts that a text field would take for text */
};

/* Adds the actions, the main menu and the shortcuts. */
void skein_window_init_actions (SkeinWindow *self);
/* Call once there is a document. */
void skein_window_update_actions (SkeinWindow *self);
/* Call when the window closes. */
void skein_window_drop_setting_actions (SkeinWindow *self);
void skein_window_show_whole_scenario (SkeinWindow *self);
