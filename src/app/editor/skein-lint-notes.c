/* Repeats the first of the linter's findings on the selected item, above its fields. */

#include "app/editor/skein-lint-notes.h"

#include "app/document/skein-finding.h"
#include "app/document/skein-workspace.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"

#define MAX_NOTES 3

struct _SkeinLintNotes
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
  GSignalGroup *findings_signals;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinLintNotes, skein_lint_notes, GTK_TYPE_BOX)

static void
show_notes (SkeinLintNotes *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  GListModel *findings = skein_workspace_get_findings (self->workspace, SKEIN_FINDINGS_LINT);
  guint n = 0;

  skein_box_clear (GTK_WIDGET (self));
  for (guint k = 0; item != NULL && k < g_list_model_get_n_items (findings) && n < MAX_NOTES; k++)
    {
      g_autoptr (SkeinFinding) finding = g_list_model_get_item (findings, k);

      if (finding->kind != item->kind || g_strcmp0 (finding->id, item->id) != 0)
        continue;
      gtk_box_append (
          GTK_BOX (self),
          skein_paragraph_new (finding->detail, finding->is_error ? "error" : "warning"));
      n++;
    }
  gtk_widget_set_visible (GTK_WIDGET (self), n > 0);
}

static void
skein_lint_notes_constructed (GObject *object)
{
  SkeinLintNotes *self = SKEIN_LINT_NOTES (object);

  G_OBJECT_CLASS (skein_lint_notes_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed",
                                  G_CALLBACK (show_notes), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->findings_signals = g_signal_group_new (G_TYPE_LIST_MODEL);
  g_signal_group_connect_swapped (self->findings_signals, "items-changed", G_CALLBACK (show_notes),
                                  self);
  g_signal_group_set_target (self->findings_signals,
                             skein_workspace_get_findings (self->workspace, SKEIN_FINDINGS_LINT));
}

static void
skein_lint_notes_dispose (GObject *object)
{
  SkeinLintNotes *self = SKEIN_LINT_NOTES (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->findings_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_lint_notes_parent_class)->dispose (object);
}

static void
skein_lint_notes_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinLintNotes *self = SKEIN_LINT_NOTES (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_lint_notes_class_init (SkeinLintNotesClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_lint_notes_constructed;
  object_class->dispose = skein_lint_notes_dispose;
  object_class->set_property = skein_lint_notes_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-lint-notes.ui");
}

static void
skein_lint_notes_init (SkeinLintNotes *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
