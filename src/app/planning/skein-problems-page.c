/* Lists the findings of all the workspace's sources, one source after another. */

#include "app/planning/skein-problems-page.h"

#include "app/document/skein-finding.h"
#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"
#include "app/planning/skein-permit-button.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-params.h"

#define FINDING_ZOOM 15

struct _SkeinProblemsPage
{
  AdwBin parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkStack *stack;
  GListModel *findings;

  guint n_findings;
  gboolean has_findings;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  PROP_N_FINDINGS,
  PROP_HAS_FINDINGS,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinProblemsPage, skein_problems_page, ADW_TYPE_BIN)

static void
set_n_findings (SkeinProblemsPage *self, guint n_findings)
{
  if (self->n_findings == n_findings)
    return;
  self->n_findings = n_findings;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_N_FINDINGS]);
}

static void
set_has_findings (SkeinProblemsPage *self, gboolean has_findings)
{
  if (self->has_findings == has_findings)
    return;
  self->has_findings = has_findings;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_HAS_FINDINGS]);
}

static void
on_setup (SkeinProblemsPage *self, GtkListItem *item)
{
  GtkWidget *row = skein_list_row_new (TRUE);

  skein_list_row_set_extra (SKEIN_LIST_ROW (row), g_object_new (SKEIN_TYPE_PERMIT_BUTTON, NULL));
  gtk_list_item_set_child (item, row);
}

static void
on_bind (SkeinProblemsPage *self, GtkListItem *item)
{
  const SkeinFinding *finding = gtk_list_item_get_item (item);
  SkeinListRow *row = SKEIN_LIST_ROW (gtk_list_item_get_child (item));

  skein_permit_button_show (SKEIN_PERMIT_BUTTON (skein_list_row_get_extra (row)), self->workspace,
                            finding->rejection);
  skein_list_row_set (row, finding->is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic",
                      finding->is_error ? "error" : "warning", finding->title, finding->detail);
}

static void
on_activate (SkeinProblemsPage *self, guint index)
{
  g_autoptr (SkeinFinding) finding = g_list_model_get_item (self->findings, index);

  skein_workspace_select (self->workspace, finding->kind, finding->id);
  if (!isnan (finding->position.lon))
    skein_map_go_to (self->map, finding->position,
                     skein_max (skein_map_get_zoom (self->map), FINDING_ZOOM));
  if (!isnan (finding->time_s))
    skein_workspace_set_playhead_s (self->workspace, finding->time_s);
}

static void
update (SkeinProblemsPage *self)
{
  guint n = g_list_model_get_n_items (self->findings);

  gtk_stack_set_visible_child_name (self->stack, n > 0 ? "list" : "empty");
  set_n_findings (self, n);
  set_has_findings (self, n > 0);
}

static void
list_sources (SkeinProblemsPage *self)
{
  g_autoptr (GListStore) sources = g_list_store_new (G_TYPE_LIST_MODEL);

  for (guint source = 0; source < SKEIN_N_FINDING_SOURCES; source++)
    g_list_store_append (sources, skein_workspace_get_findings (self->workspace, source));
  gtk_flatten_list_model_set_model (GTK_FLATTEN_LIST_MODEL (self->findings),
                                    G_LIST_MODEL (sources));
}

static void
activate_show (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinProblemsPage *self = data;

  skein_workspace_request_page (self->workspace, "problems");
  gtk_widget_child_focus (GTK_WIDGET (self->stack), GTK_DIR_TAB_FORWARD);
}

static const GActionEntry action_entries[] = {
  { "show-problems", activate_show },
};

static void
skein_problems_page_constructed (GObject *object)
{
  SkeinProblemsPage *self = SKEIN_PROBLEMS_PAGE (object);

  G_OBJECT_CLASS (skein_problems_page_parent_class)->constructed (object);

  list_sources (self);
}

static void
skein_problems_page_dispose (GObject *object)
{
  SkeinProblemsPage *self = SKEIN_PROBLEMS_PAGE (object);

  g_clear_object (&self->workspace);
  g_clear_object (&self->map);

  G_OBJECT_CLASS (skein_problems_page_parent_class)->dispose (object);
}

static void
skein_problems_page_finalize (GObject *object)
{
  SkeinProblemsPage *self = SKEIN_PROBLEMS_PAGE (object);

  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_problems_page_parent_class)->finalize (object);
}

static void
skein_problems_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinProblemsPage *self = SKEIN_PROBLEMS_PAGE (object);

  switch (id)
    {
    case PROP_N_FINDINGS:
      g_value_set_uint (value, self->n_findings);
      break;
    case PROP_HAS_FINDINGS:
      g_value_set_boolean (value, self->has_findings);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_problems_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinProblemsPage *self = SKEIN_PROBLEMS_PAGE (object);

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
skein_problems_page_class_init (SkeinProblemsPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_problems_page_constructed;
  object_class->dispose = skein_problems_page_dispose;
  object_class->finalize = skein_problems_page_finalize;
  object_class->get_property = skein_problems_page_get_property;
  object_class->set_property = skein_problems_page_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  properties[PROP_N_FINDINGS] =
      g_param_spec_uint ("n-findings", NULL, NULL, 0, G_MAXUINT, 0, SKEIN_PARAM_STATE);
  properties[PROP_HAS_FINDINGS] =
      g_param_spec_boolean ("has-findings", NULL, NULL, FALSE, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-problems-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinProblemsPage, stack);
  gtk_widget_class_bind_template_child (widget_class, SkeinProblemsPage, findings);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
}

static void
skein_problems_page_init (SkeinProblemsPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_problems_page_get_actions (SkeinProblemsPage *self)
{
  g_return_val_if_fail (SKEIN_IS_PROBLEMS_PAGE (self), NULL);

  return G_ACTION_MAP (self->actions);
}
