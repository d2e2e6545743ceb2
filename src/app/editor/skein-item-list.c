/* A GtkListView on a SkeinItemModel. An edit keeps the rows, and only refills those that are on
 * show, so the focus and the scroll position stay. */

#include "config.h"

#include "app/editor/skein-item-list.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-item-model.h"
#include "app/editor/skein-item-shapes.h"
#include "app/editor/skein-item-summary.h"
#include "app/editor/skein-layers-button.h"
#include "app/map/skein-map.h"
#include "app/settings/skein-settings.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

struct _SkeinItemList
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map;
  GSignalGroup *workspace_signals;
  GSignalGroup *settings_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkBox *toolbar;
  GtkWidget *view;
  GtkWidget *search;
  GtkWidget *empty;

  SkeinLayersButton *layers_button;
  SkeinItemModel *model;
  GSimpleAction *kind, *sort; /* in @actions */
  GHashTable *rows;           /* the GtkListItems in use */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinItemList, skein_item_list, GTK_TYPE_BOX)

static void
fill_row (SkeinItemList *self, GtkListItem *row)
{
  const SkeinItem *item = skein_item_model_get (self->model, gtk_list_item_get_position (row));
  guint n = skein_item_model_count_at (self->model, gtk_list_item_get_position (row));
  SkeinListRow *content = SKEIN_LIST_ROW (gtk_list_item_get_child (row));
  g_autofree char *text = NULL;

  if (n > 1)
    {
      text = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Building", "%u Buildings", n), n);
      skein_list_row_set (content, "skein-building-symbolic", "dim-label", text,
                          _ ("Click one on the map, or search for it"));
    }
  else if (n == 1)
    {
      text = skein_item_dup_summary (skein_workspace_get_scenario (self->workspace), item);
      skein_list_row_set (content, skein_item_kind_get_icon (item->kind),
                          skein_item_kind_get_style (item->kind), skein_item_get_title (item),
                          text);
    }
}

static void
on_bind (SkeinItemList *self, GtkListItem *row)
{
  if (gtk_list_item_get_child (row) == NULL)
    gtk_list_item_set_child (row, skein_list_row_new (FALSE));
  g_hash_table_add (self->rows, row);
  fill_row (self, row);
}

static void
on_unbind (SkeinItemList *self, GtkListItem *row)
{
  g_hash_table_remove (self->rows, row);
}

static void
update (SkeinItemList *self)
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
configure (SkeinItemList *self)
{
  skein_item_model_configure (self->model, get_choice (self->kind),
                              gtk_editable_get_text (GTK_EDITABLE (self->search)),
                              get_choice (self->sort));
  update (self);
}

static void
clear_filters (SkeinItemList *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  g_simple_action_set_state (self->kind, g_variant_new_int32 (SKEIN_ALL_KINDS));
  configure (self);
}

static gboolean
has_focus (SkeinItemList *self)
{
  return (gtk_widget_get_state_flags (self->view) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
}

static SkeinBounds
get_bounds (SkeinItemList *self, const SkeinItem *item)
{
  g_autoptr (GHashTable) ports =
      skein_scenario_map_ids (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_PORT);

  return skein_item_get_bounds (item, ports);
}

/* The map follows a choice in the list, and the list one made anywhere else. */
static void
on_selection_changed (SkeinItemList *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  guint position;

  if (item == NULL)
    return;
  if (has_focus (self))
    {
      skein_map_reveal (self->map, skein_bounds_centre (get_bounds (self, item)));
      return;
    }
  if (!skein_item_model_find (self->model, item, &position))
    clear_filters (self);
  if (skein_item_model_find (self->model, item, &position))
    gtk_widget_activate_action (self->view, "list.scroll-to-item", "u", position);
}

static void
on_activate (SkeinItemList *self, guint position)
{
  skein_map_show_bounds (self->map,
                         get_bounds (self, skein_item_model_get (self->model, position)));
}

static void
on_search_activate (SkeinItemList *self)
{
  configure (self);
  gtk_widget_child_focus (self->view, GTK_DIR_TAB_FORWARD);
  if (skein_item_model_get (self->model, 0) != NULL)
    gtk_selection_model_select_item (GTK_SELECTION_MODEL (self->model), 0, TRUE);
}

static void
activate_search (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinItemList *self = data;

  skein_workspace_request_page (self->workspace, "items");
  gtk_widget_grab_focus (self->search);
}

static void
activate_select_all (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  gtk_selection_model_select_all (GTK_SELECTION_MODEL (SKEIN_ITEM_LIST (data)->model));
}

/* Adds an action whose state is a choice in the menu, and lends it. */
static GSimpleAction *
add_choice (SkeinItemList *self, const char *name, int initial)
{
  g_autoptr (GSimpleAction) action =
      g_simple_action_new_stateful (name, G_VARIANT_TYPE_INT32, g_variant_new_int32 (initial));

  g_signal_connect_object (action, "notify::state", G_CALLBACK (configure), self,
                           G_CONNECT_SWAPPED);
  g_action_map_add_action (G_ACTION_MAP (self->actions), G_ACTION (action));
  return action;
}

static const GActionEntry action_entries[] = {
  { "search", activate_search },
  { "select-all", activate_select_all },
};

static void
skein_item_list_constructed (GObject *object)
{
  SkeinItemList *self = SKEIN_ITEM_LIST (object);

  G_OBJECT_CLASS (skein_item_list_parent_class)->constructed (object);

  self->layers_button = g_object_new (SKEIN_TYPE_LAYERS_BUTTON, "workspace", self->workspace, NULL);
  gtk_box_append (self->toolbar, GTK_WIDGET (self->layers_button));

  /* Before the signals, so that the model has seen a change by the time that the rows are refilled.
   */
  self->model = skein_item_model_new (self->workspace);
  gtk_list_view_set_model (GTK_LIST_VIEW (self->view), GTK_SELECTION_MODEL (self->model));

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_connect_swapped (self->workspace_signals, "replaced", G_CALLBACK (clear_filters),
                                  self);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed",
                                  G_CALLBACK (on_selection_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::use-feet", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());
}

static void
skein_item_list_dispose (GObject *object)
{
  SkeinItemList *self = SKEIN_ITEM_LIST (object);

  g_clear_object (&self->model);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->settings_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->map);

  G_OBJECT_CLASS (skein_item_list_parent_class)->dispose (object);
}

static void
skein_item_list_finalize (GObject *object)
{
  SkeinItemList *self = SKEIN_ITEM_LIST (object);

  g_hash_table_unref (self->rows);
  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_item_list_parent_class)->finalize (object);
}

static void
skein_item_list_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinItemList *self = SKEIN_ITEM_LIST (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_item_list_class_init (SkeinItemListClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_item_list_constructed;
  object_class->dispose = skein_item_list_dispose;
  object_class->finalize = skein_item_list_finalize;
  object_class->set_property = skein_item_list_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-item-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinItemList, view);
  gtk_widget_class_bind_template_child (widget_class, SkeinItemList, toolbar);
  gtk_widget_class_bind_template_child (widget_class, SkeinItemList, search);
  gtk_widget_class_bind_template_child (widget_class, SkeinItemList, empty);
  gtk_widget_class_bind_template_callback (widget_class, clear_filters);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activate);
  gtk_widget_class_bind_template_callback (widget_class, configure);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_unbind);
}

static void
skein_item_list_init (SkeinItemList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  self->rows = g_hash_table_new (NULL, NULL);
  self->kind = add_choice (self, "list-kind", SKEIN_ALL_KINDS);
  self->sort = add_choice (self, "list-sort", SKEIN_SORT_FILE);
}

GActionMap *
skein_item_list_get_actions (SkeinItemList *self)
{
  g_return_val_if_fail (SKEIN_IS_ITEM_LIST (self), NULL);

  return G_ACTION_MAP (self->actions);
}

GActionMap *
skein_item_list_get_layer_actions (SkeinItemList *self)
{
  g_return_val_if_fail (SKEIN_IS_ITEM_LIST (self), NULL);

  return skein_layers_button_get_actions (self->layers_button);
}
