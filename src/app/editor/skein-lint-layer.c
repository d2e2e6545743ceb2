/* Puts a warning sign beside each of the linter's findings that has a place. */

#include "app/editor/skein-lint-layer.h"

#include "app/document/skein-finding.h"
#include "app/document/skein-workspace.h"
#include "app/map/skein-paint.h"
#include "app/widgets/skein-params.h"

#define MAX_MARKS 200

struct _SkeinLintLayer
{
  SkeinLayer parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *findings_signals;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinLintLayer, skein_lint_layer, SKEIN_TYPE_LAYER)

static void
draw_mark (cairo_t *cr, const SkeinView *view, SkeinVec2 at)
{
  cairo_move_to (cr, at.x, at.y - 8);
  cairo_rel_line_to (cr, 8, 14);
  cairo_rel_line_to (cr, -16, 0);
  cairo_close_path (cr);
  cairo_set_source_rgb (cr, 0.96, 0.76, 0.07);
  cairo_fill_preserve (cr);
  cairo_set_source_rgb (cr, 0.2, 0.15, 0);
  skein_paint_stroke (cr, 1, 0);
  cairo_rectangle (cr, at.x - 1, at.y - 3, 2, 5);
  cairo_rectangle (cr, at.x - 1, at.y + 3, 2, 2);
  cairo_fill (cr);
}

static void
snapshot_marks (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  const SkeinLintLayer *self = SKEIN_LINT_LAYER (layer);
  GListModel *findings = skein_workspace_get_findings (self->workspace, SKEIN_FINDINGS_LINT);
  cairo_t *cr = NULL;

  for (guint k = 0, n = 0; k < g_list_model_get_n_items (findings) && n < MAX_MARKS; k++)
    {
      g_autoptr (SkeinFinding) finding = g_list_model_get_item (findings, k);
      SkeinLonLat position = finding->position;
      SkeinVec2 at = skein_view_project (view, position);

      if (isnan (position.lon) || !skein_box_contains (skein_view_get_box (view, 20), at))
        continue;
      if (cr == NULL)
        cr = skein_paint_begin (snapshot, view);
      n++;
      draw_mark (cr, view, (SkeinVec2){ round (at.x) + 12, round (at.y) - 12 });
    }
  g_clear_pointer (&cr, cairo_destroy);
}

static void
skein_lint_layer_constructed (GObject *object)
{
  SkeinLintLayer *self = SKEIN_LINT_LAYER (object);

  G_OBJECT_CLASS (skein_lint_layer_parent_class)->constructed (object);

  self->findings_signals = g_signal_group_new (G_TYPE_LIST_MODEL);
  g_signal_group_connect_swapped (self->findings_signals, "items-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_set_target (self->findings_signals,
                             skein_workspace_get_findings (self->workspace, SKEIN_FINDINGS_LINT));
}

static void
skein_lint_layer_dispose (GObject *object)
{
  SkeinLintLayer *self = SKEIN_LINT_LAYER (object);

  g_clear_object (&self->findings_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_lint_layer_parent_class)->dispose (object);
}

static void
skein_lint_layer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinLintLayer *self = SKEIN_LINT_LAYER (object);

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
skein_lint_layer_class_init (SkeinLintLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_lint_layer_constructed;
  object_class->dispose = skein_lint_layer_dispose;
  object_class->set_property = skein_lint_layer_set_property;
  layer_class->snapshot = snapshot_marks;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_lint_layer_init (SkeinLintLayer *self)
{
}
