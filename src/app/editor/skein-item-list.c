/* The sidebar's list of ports, zones, operations and traffic. */

#include "config.h"

#include "app/editor/skein-editor.h"
#include "app/editor/skein-item-model.h"
#include "app/editor/skein-item-shapes.h"
#include "app/preferences/skein-settings.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  SkeinItemModel *model;
  GtkWidget *view, *search, *empty;
  GSimpleAction *kind, *sort;
  GHashTable *rows; /* the GtkListItems in use */
} List;

static char *
describe_place (const SkeinScenario *scenario, const SkeinPlace *place)
{
  const SkeinItem *port = place->port != NULL
                              ? skein_scenario_find (scenario, SKEIN_ITEM_PORT, place->port, NULL)
                              : NULL;

  return port != NULL ? g_strdup (skein_item_get_title (port))
                      : skein_show_position (place->position);
}

static char *
describe_operation (const SkeinScenario *scenario, const SkeinOperation *operation)
{
  g_autofree char *clock = skein_show_clock (scenario, operation->depart_s);
  g_autofree char *start = describe_place (scenario, &operation->start);
  g_autofree char *goal = describe_place (scenario, &operation->goal);

  if (g_str_equal (start, goal))
    return g_strdup_printf (_ ("%s · round trip from %s"), clock, start);
  return g_strdup_printf (_ ("%s · %s to %s"), clock, start, goal);
}

static char *
describe_span (const SkeinScenario *scenario, SkeinSpan span)
{
  g_autofree char *from = skein_show_clock (scenario, span.from),
                  *until = skein_show_clock (scenario, span.until);

  if (isinf (span.from) && isinf (span.until))
    return g_strdup (_ ("Always"));
  if (isinf (span.from) || isinf (span.until))
    return isinf (span.from) ? g_strdup_printf (_ ("Until %s"), until)
                             : g_strdup_printf (_ ("From %s"), from);
  return g_strdup_printf (_ ("%s to %s"), from, until);
}

static char *
describe_zone (const SkeinScenario *scenario, const SkeinZone *zone)
{
  g_autofree char *floor = skein_show_length (zone->floor.height_m),
                  *ceiling = skein_show_length (zone->ceiling.height_m);
  guint n = zone->active != NULL ? zone->active->len : 1;
  g_autofree char *when =
      n == 0  ? g_strdup (_ ("Never"))
      : n > 1 ? g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u period", "%u periods", n), n)
              : describe_span (scenario, zone->active != NULL
                                             ? g_array_index (zone->active, SkeinSpan, 0)
                                             : (SkeinSpan){ -INFINITY, INFINITY });

  if (zone->floor.reference != SKEIN_LEVEL_NONE && zone->ceiling.reference != SKEIN_LEVEL_NONE)
    return g_strdup_printf (_ ("%s · %s to %s"), when, floor, ceiling);
  if (zone->floor.reference != SKEIN_LEVEL_NONE)
    return g_strdup_printf (_ ("%s · above %s"), when, floor);
  if (zone->ceiling.reference != SKEIN_LEVEL_NONE)
    return g_strdup_printf (_ ("%s · up to %s"), when, ceiling);
  return g_strdup_printf (_ ("%s · all heights"), when);
}

static char *
describe (const SkeinScenario *scenario, const SkeinItem *item)
{
  guint n;

  if (item->kind == SKEIN_ITEM_ZONE)
    return describe_zone (scenario, (const SkeinZone *)item);
  if (item->kind == SKEIN_ITEM_OPERATION)
    return describe_operation (scenario, (const SkeinOperation *)item);
  if (item->kind == SKEIN_ITEM_TRAFFIC)
    return describe_span (scenario,
                          skein_waypoints_get_span (((const SkeinTraffic *)item)->waypoints));
  skein_port_get_pads ((const SkeinPort *)item, &n);
  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u pad", "%u pads", n), n);
}

static void
fill_row (List *self, GtkListItem *row)
{
  const SkeinItem *item = skein_item_model_get (self->model, gtk_list_item_get_position (row));
  g_autofree char *detail =
      item != NULL ? describe (skein_workspace_get_scenario (self->workspace), item) : NULL;

  if (item != NULL)
    skein_list_row_set (gtk_list_item_get_child (row), skein_item_kind_get_icon (item->kind),
                        skein_item_kind_get_style (item->kind), skein_item_get_title (item),
                        detail);
}

static void
on_bind (List *self, GtkListItem *row)
{
  if (gtk_list_item_get_child (row) == NULL)
    gtk_list_item_set_child (row, skein_list_row_new (FALSE));
  g_hash_table_add (self->rows, row);
  fill_row (self, row);
}

static void
on_unbind (List *self, GtkListItem *row)
{
  g_hash_table_remove (self->rows, row);
}

static void
update (List *self)
{
  guint n = g_list_model_get_n_items (G_LIST_MODEL (self->model));
  g_autofree char *count =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Search %u item", "Search %u items", n), n);
  gboolean filtered = gtk_editable_get_text (GTK_EDITABLE (self->search))[0] != '\0';
  GHashTableIter rows;
  gpointer row;

  g_object_set (self->search, "placeholder-text", count, NULL);
  gtk_widget_set_visible (self->empty, n == 0);
  gtk_label_set_text (GTK_LABEL (self->empty),
                      filtered ? _ ("No results") : _ ("What you draw on the map is listed here."));
  g_hash_table_iter_init (&rows, self->rows);
  while (!skein_workspace_in_gesture (self->workspace)
         && g_hash_table_iter_next (&rows, &row, NULL))
    fill_row (self, row);
}

static int
get_choice (GSimpleAction *action)
{
  g_autoptr (GVariant) state = g_action_get_state (G_ACTION (action));

  return g_variant_get_int32 (state);
}

static void
configure (List *self)
{
  skein_item_model_configure (self->model, get_choice (self->kind),
                              gtk_editable_get_text (GTK_EDITABLE (self->search)),
                              get_choice (self->sort));
  update (self);
}

static void
clear_filters (List *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  g_simple_action_set_state (self->kind, g_variant_new_int32 (-1));
  configure (self);
}

static gboolean
has_focus (List *self)
{
  return (gtk_widget_get_state_flags (self->view) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
}

static SkeinBounds
get_bounds (List *self, const SkeinItem *item)
{
  g_autoptr (GHashTable) ports =
      skein_scenario_map_ids (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_PORT);

  return skein_item_get_bounds (item, ports);
}

/* The map follows a choice in the list, and the list one made anywhere else. */
static void
on_selection_changed (List *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  guint position;

  if (item == NULL)
    return;
  if (has_focus (self))
    {
      skein_map_reveal (skein_window_get_map (self->window),
                        skein_bounds_centre (get_bounds (self, item)));
      return;
    }
  if (!skein_item_model_find (self->model, item, &position))
    clear_filters (self);
  if (skein_item_model_find (self->model, item, &position))
    gtk_widget_activate_action (self->view, "list.scroll-to-item", "u", position);
}

static void
on_activate (List *self, guint position)
{
  skein_map_show_bounds (skein_window_get_map (self->window),
                         get_bounds (self, skein_item_model_get (self->model, position)));
}

static void
on_search_activate (List *self)
{
  configure (self);
  gtk_widget_child_focus (self->view, GTK_DIR_TAB_FORWARD);
  if (skein_item_model_get (self->model, 0) != NULL)
    gtk_selection_model_select_item (GTK_SELECTION_MODEL (self->model), 0, TRUE);
}

static void
run_search (gpointer data)
{
  List *self = data;

  skein_window_show_page (self->window, "items");
  gtk_widget_grab_focus (self->search);
}

static void
run_select_all (gpointer data)
{
  gtk_selection_model_select_all (GTK_SELECTION_MODEL (((List *)data)->model));
}

static GSimpleAction *
add_choice (List *self, const char *name, int initial)
{
  g_autoptr (GSimpleAction) action =
      g_simple_action_new_stateful (name, G_VARIANT_TYPE_INT32, g_variant_new_int32 (initial));

  g_signal_connect_swapped (action, "notify::state", G_CALLBACK (configure), self);
  g_action_map_add_action (G_ACTION_MAP (self->window), G_ACTION (action));
  return action;
}

static void
on_closed (List *self)
{
  g_signal_handlers_disconnect_by_data (skein_settings_get (), self);
  g_signal_handlers_disconnect_by_data (gtk_list_view_get_factory (GTK_LIST_VIEW (self->view)),
                                        self);
  g_hash_table_unref (self->rows);
}

void
skein_item_list_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "search", run_search, N_ ("_Find in List"), SKEIN_MENU_EDIT, "<Control>f" },
    { "select-all", run_select_all, N_ ("Select _All Listed"), SKEIN_MENU_EDIT, "<Control>a" },
  };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-item-list.ui");
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autoptr (SkeinItemModel) model = skein_item_model_new (skein_window_get_workspace (window));
  List *self = g_new (List, 1);

  *self = (List){ window,
                  skein_window_get_workspace (window),
                  model,
                  skein_builder_get (builder, "view"),
                  skein_builder_get (builder, "search"),
                  .empty = skein_builder_get (builder, "empty"),
                  .rows = g_hash_table_new (NULL, NULL) };
  self->kind = add_choice (self, "list-kind", -1);
  self->sort = add_choice (self, "list-sort", SKEIN_SORT_FILE);
  g_object_set (self->view, "model", model, "factory", factory, NULL);
  skein_window_keep (window, "item-list", self, g_free);
  skein_window_add (window, SKEIN_SLOT_LIST, skein_builder_get (builder, "box"));
  skein_window_add_commands (window, _ ("Editing"), commands, G_N_ELEMENTS (commands), self);
  g_signal_connect_swapped (factory, "bind", G_CALLBACK (on_bind), self);
  g_signal_connect_swapped (factory, "unbind", G_CALLBACK (on_unbind), self);
  g_signal_connect_swapped (self->view, "activate", G_CALLBACK (on_activate), self);
  g_signal_connect_swapped (self->search, "search-changed", G_CALLBACK (configure), self);
  g_signal_connect_swapped (self->search, "activate", G_CALLBACK (on_search_activate), self);
  g_signal_connect_swapped (self->search, "stop-search", G_CALLBACK (clear_filters), self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (clear_filters), self);
  g_signal_connect_swapped (self->workspace, "selection-changed", G_CALLBACK (on_selection_changed),
                            self);
  g_signal_connect_swapped (skein_settings_get (), "changed::use-feet", G_CALLBACK (update), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), self);
}
