/* Looks for mistakes after each edit, and shows them in the list, the inspector and the map. */

#include "app/editor/skein-editor.h"
#include "app/map/skein-paint.h"
#include "app/preferences/skein-settings.h"
#include "app/widgets/skein-widgets.h"
#include "reroute/skein-reroute.h"

#define LINT_JOB "lint"
#define MAX_MARKS 200
#define MAX_NOTES 3

typedef struct
{
  SkeinWorkspace *workspace;
  GListStore *store;
  GPtrArray *findings;
  GtkWidget *layer, *notes;
  gboolean stale; /* the scenario changed after the running job began */
} Display;

typedef struct
{
  Display *display;
  SkeinScenario *scenario;
} Order;

static void start (Display *self);

static void
show_notes (Display *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  guint n = 0;

  skein_box_clear (self->notes);
  for (guint k = 0; item != NULL && k < self->findings->len && n < MAX_NOTES; k++)
    {
      const SkeinFinding *finding = self->findings->pdata[k];

      if (finding->kind != item->kind || g_strcmp0 (finding->id, item->id) != 0)
        continue;
      gtk_box_append (
          GTK_BOX (self->notes),
          skein_paragraph_new (finding->detail, finding->is_error ? "error" : "warning"));
      n++;
    }
  gtk_widget_set_visible (self->notes, n > 0);
}

static gpointer
look (SkeinJob *job, gpointer order, GError **error)
{
  const SkeinScenario *now = ((Order *)order)->scenario;
  /* What an event brought is no mistake, while the plan that answers it stands. */
  g_autoptr (SkeinScenario) authored =
      skein_reroute_rewind (now, now->plan_outdated ? now->events->len : 0);

  return skein_lint (authored, skein_job_get_cancellable (job));
}

static void
on_looked (gpointer findings, const GError *error, gpointer order)
{
  Display *self = ((Order *)order)->display;

  g_ptr_array_unref (self->findings);
  self->findings = g_ptr_array_ref (findings);
  skein_findings_replace (self->store, findings);
  gtk_widget_queue_draw (self->layer);
  show_notes (self);
  if (self->stale)
    start (self);
}

static void
free_order (gpointer order)
{
  skein_scenario_unref (((Order *)order)->scenario);
  g_free (order);
}

/* One job at a time, run to its end: during a drag, one that was restarted would never finish. */
static void
start (Display *self)
{
  static const SkeinJobFuncs funcs = { look, on_looked, (GDestroyNotify)g_ptr_array_unref,
                                       free_order };
  Order *order;

  self->stale = skein_workspace_get_job (self->workspace, LINT_JOB) != NULL;
  if (self->stale)
    return;
  order = g_new (Order, 1);
  *order = (Order){ self, skein_scenario_ref (skein_workspace_get_scenario (self->workspace)) };
  skein_workspace_run (self->workspace, LINT_JOB, NULL, &funcs, order);
}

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
snapshot_marks (gpointer data, GtkSnapshot *snapshot, const SkeinView *view)
{
  const Display *self = data;
  cairo_t *cr = NULL;

  for (guint k = 0, n = 0; k < self->findings->len && n < MAX_MARKS; k++)
    {
      SkeinLonLat position = ((SkeinFinding *)self->findings->pdata[k])->position;
      SkeinVec2 at = skein_view_project (view, position);

      if (isnan (position.lon) || !skein_box_contains (skein_view_get_box (view, 20), at))
        continue;
      if (n++ == 0)
        cr = skein_paint_begin (snapshot, view);
      draw_mark (cr, view, (SkeinVec2){ round (at.x) + 12, round (at.y) - 12 });
    }
  g_clear_pointer (&cr, cairo_destroy);
}

static void
on_closed (Display *self)
{
  g_signal_handlers_disconnect_by_data (skein_settings_get (), self);
}

static void
free_display (gpointer self)
{
  g_ptr_array_unref (((Display *)self)->findings);
  g_free (self);
}

void
skein_lint_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs funcs = { snapshot_marks };
  Display *self = g_new (Display, 1);

  *self = (Display){
    skein_window_get_workspace (window), skein_findings_add_source (window), g_ptr_array_new (),
    skein_map_add_layer (skein_window_get_map (window), SKEIN_DEPTH_MARKERS, &funcs, self),
    g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "visible", FALSE, NULL)
  };
  gtk_widget_add_css_class (self->notes, "notes");
  skein_window_keep (window, "lint", self, free_display);
  skein_window_add (window, SKEIN_SLOT_INSPECTOR_TOP, self->notes);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (start), self);
  g_signal_connect_swapped (self->workspace, "selection-changed", G_CALLBACK (show_notes), self);
  g_signal_connect_swapped (skein_settings_get (), "changed::use-feet", G_CALLBACK (start), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), self);
}
