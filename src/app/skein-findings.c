#include "config.h"

#include "app/skein-findings.h"

#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWindow *window;
  GListStore *sources;
  GListModel *all;
  GtkStack *stack;
  AdwViewStackPage *page;
} Findings;

G_DEFINE_FINAL_TYPE (SkeinFinding, skein_finding, G_TYPE_OBJECT)

static void
skein_finding_finalize (GObject *object)
{
  SkeinFinding *self = SKEIN_FINDING (object);

  g_free (self->title);
  g_free (self->detail);
  g_free (self->id);
  G_OBJECT_CLASS (skein_finding_parent_class)->finalize (object);
}

static void
skein_finding_class_init (SkeinFindingClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_finding_finalize;
}

static void
skein_finding_init (SkeinFinding *self)
{
  self->position = (SkeinLonLat){ NAN, NAN };
  self->time_s = NAN;
}

SkeinFinding *
skein_finding_new (gboolean is_error, const SkeinItem *item, char *detail)
{
  SkeinFinding *self = g_object_new (SKEIN_TYPE_FINDING, NULL);

  self->is_error = is_error;
  self->title = g_strdup (item != NULL ? skein_item_get_title (item) : _ ("Scenario"));
  self->detail = detail;
  if (item != NULL)
    {
      self->kind = item->kind;
      self->id = g_strdup (item->id);
    }
  return self;
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child (item, skein_list_row_new (TRUE));
}

static void
on_bind (GtkListItemFactory *factory, GtkListItem *item)
{
  const SkeinFinding *finding = gtk_list_item_get_item (item);

  skein_list_row_set (gtk_list_item_get_child (item),
                      finding->is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic",
                      finding->is_error ? "error" : "warning", finding->title, finding->detail);
}

static void
on_activate (Findings *self, guint index)
{
  g_autoptr (SkeinFinding) finding = g_list_model_get_item (self->all, index);
  SkeinWorkspace *workspace = skein_window_get_workspace (self->window);

  skein_workspace_select (workspace, finding->kind, finding->id);
  if (!isnan (finding->position.lon))
    skein_map_go_to (skein_window_get_map (self->window), finding->position,
                     skein_max (skein_map_get_zoom (skein_window_get_map (self->window)), 15));
  if (!isnan (finding->time_s))
    skein_workspace_set_playhead_s (workspace, finding->time_s);
}

static void
update (Findings *self)
{
  guint n = g_list_model_get_n_items (self->all);

  gtk_stack_set_visible_child_name (self->stack, n > 0 ? "list" : "empty");
  adw_view_stack_page_set_badge_number (self->page, n);
  adw_view_stack_page_set_needs_attention (self->page, n > 0);
}

static void
run_show (gpointer data)
{
  Findings *self = data;

  skein_window_show_page (self->window, "problems");
  gtk_widget_child_focus (GTK_WIDGET (self->stack), GTK_DIR_TAB_FORWARD);
}

void
skein_findings_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "show-problems", run_show, N_ ("Show _Problems"), SKEIN_MENU_VIEW, "F8" },
  };
  Findings *self = g_new (Findings, 1);
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  GtkWidget *list,
      *empty = g_object_new (
          ADW_TYPE_STATUS_PAGE, "icon-name", "dialog-information-symbolic", "title",
          _ ("Nothing Listed"), "description",
          _ ("Mistakes in the scenario, conflicts and rejected operations appear here."), NULL);

  *self = (Findings){ window, g_list_store_new (G_TYPE_LIST_MODEL),
                      .stack = GTK_STACK (gtk_stack_new ()) };
  self->all = G_LIST_MODEL (gtk_flatten_list_model_new (G_LIST_MODEL (self->sources)));
  g_signal_connect (factory, "setup", G_CALLBACK (on_setup), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), NULL);
  list = gtk_list_view_new (GTK_SELECTION_MODEL (gtk_no_selection_new (self->all)), factory);
  gtk_list_view_set_single_click_activate (GTK_LIST_VIEW (list), TRUE);
  gtk_widget_add_css_class (list, "navigation-sidebar");
  gtk_widget_add_css_class (empty, "compact");
  skein_set_accessible_name (list, _ ("Problems"));
  gtk_stack_add_named (self->stack, empty, "empty");
  gtk_stack_add_named (self->stack,
                       g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                     GTK_POLICY_NEVER, NULL),
                       "list");
  self->page = skein_window_add_page (window, "problems", _ ("Problems"), "dialog-warning-symbolic",
                                      GTK_WIDGET (self->stack));
  skein_window_keep (window, "findings", self, g_free);
  skein_window_add_commands (window, _ ("Planning"), commands, G_N_ELEMENTS (commands), self);
  g_signal_connect_swapped (list, "activate", G_CALLBACK (on_activate), self);
  g_signal_connect_swapped (self->all, "items-changed", G_CALLBACK (update), self);
}

GListStore *
skein_findings_add_source (SkeinWindow *window)
{
  Findings *self = skein_window_find (window, "findings");
  g_autoptr (GListStore) store = g_list_store_new (SKEIN_TYPE_FINDING);

  g_list_store_append (self->sources, store);
  return store;
}

void
skein_findings_replace (GListStore *store, const GPtrArray *findings)
{
  g_list_store_splice (store, 0, g_list_model_get_n_items (G_LIST_MODEL (store)),
                       findings != NULL ? findings->pdata : NULL,
                       findings != NULL ? findings->len : 0);
}
