#include "config.h"

#include "app/skein-plan-status.h"

#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"
#include "pathfinding/skein-plan.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWorkspace *workspace;
  GtkWidget *button, *icon, *label, *advice, *figures, *problems;
} Status;

static char *
dup_headline (SkeinWorkspace *workspace)
{
  const SkeinVerdict *verdict = skein_workspace_get_verdict (workspace);
  guint n;

  switch (skein_workspace_get_plan_state (workspace))
    {
    case SKEIN_PLAN_OUTDATED:
      return g_strdup (_ ("Out of Date"));
    case SKEIN_PLAN_CHECKING:
      return g_strdup (_ ("Checking…"));
    case SKEIN_PLAN_UNSAFE:
      if ((n = verdict->conflicts->len) > 0)
        return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Conflict", "%u Conflicts", n), n);
      n = verdict->faults->len;
      return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Fault", "%u Faults", n), n);
    case SKEIN_PLAN_INCOMPLETE:
      n = skein_scenario_count_rejected (skein_workspace_get_scenario (workspace));
      return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Rejected", "%u Rejected", n), n);
    case SKEIN_PLAN_SAFE:
      return g_strdup (_ ("No Conflicts"));
    default:
      return g_strdup (_ ("Not Checked"));
    }
}

const char *
skein_plan_status_get_advice (SkeinWorkspace *workspace)
{
  switch (skein_workspace_get_plan_state (workspace))
    {
    case SKEIN_PLAN_OUTDATED:
      return _ (
          "The scenario was edited after these routes were planned. Plan again before using them.");
    case SKEIN_PLAN_UNCHECKABLE:
      return skein_workspace_get_check_error (workspace);
    case SKEIN_PLAN_UNSAFE:
      return _ (
          "This plan is not safe to fly: it has conflicts, or flights that break their limits.");
    case SKEIN_PLAN_INCOMPLETE:
      return _ ("The flights have no conflicts, but some operations could not be flown.");
    case SKEIN_PLAN_SAFE:
      return _ ("Every operation is flown, clear of the scenario’s zones and other aircraft.");
    default:
      return _ ("The flights are being checked.");
    }
}

static void
add_figure (Status *self, const char *name, char *value)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 24);

  gtk_box_append (GTK_BOX (row),
                  g_object_new (GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "hexpand", TRUE,
                                "css-classes", (const char *[]){ "dim-label", NULL }, NULL));
  gtk_box_append (GTK_BOX (row), gtk_label_new (value));
  gtk_box_append (GTK_BOX (self->figures), row);
  g_free (value);
}

static void
list_figures (Status *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const SkeinVerdict *verdict = skein_workspace_get_verdict (self->workspace);
  SkeinPlanSummary summary = skein_plan_summarise (scenario);
  double last_s = -INFINITY;

  skein_box_clear (self->figures);
  if (verdict == NULL)
    return;
  for (guint k = 0; k < scenario->flights->len; k++)
    {
      const SkeinFlight *flight = scenario->flights->pdata[k];

      if (skein_flight_is_flown (flight))
        last_s = skein_max (last_s, skein_waypoints_get_span (flight->waypoints).until);
    }
  add_figure (self, _ ("Flights"), g_strdup_printf ("%u", summary.n_flights - summary.n_rejected));
  add_figure (self, _ ("Rejected operations"), g_strdup_printf ("%u", summary.n_rejected));
  add_figure (self, _ ("Conflicts"), g_strdup_printf ("%u", verdict->conflicts->len));
  add_figure (self, _ ("Faults"), g_strdup_printf ("%u", verdict->faults->len));
  add_figure (self, _ ("Total time, with waiting"), skein_show_duration (summary.cost_s));
  add_figure (self, _ ("Last landing"), skein_show_clock (scenario, last_s));
}

static void
update (Status *self)
{
  static const struct
  {
    const char *icon, *style;
  } looks[] = {
    [SKEIN_PLAN_OUTDATED] = { "view-refresh-symbolic", "warning" },
    [SKEIN_PLAN_CHECKING] = { "content-loading-symbolic", "dim-label" },
    [SKEIN_PLAN_UNCHECKABLE] = { "dialog-question-symbolic", "error" },
    [SKEIN_PLAN_UNSAFE] = { "dialog-error-symbolic", "error" },
    [SKEIN_PLAN_INCOMPLETE] = { "dialog-warning-symbolic", "warning" },
    [SKEIN_PLAN_SAFE] = { "emblem-ok-symbolic", "success" },
  };
  SkeinPlanState state = skein_workspace_get_plan_state (self->workspace);
  g_autofree char *headline = dup_headline (self->workspace);

  gtk_widget_set_visible (self->button, state != SKEIN_PLAN_NONE);
  gtk_image_set_from_icon_name (GTK_IMAGE (self->icon), looks[state].icon);
  gtk_widget_set_css_classes (gtk_widget_get_parent (self->icon),
                              (const char *[]){ "horizontal", looks[state].style, NULL });
  gtk_label_set_text (GTK_LABEL (self->label), headline);
  skein_set_accessible_name (gtk_widget_get_first_child (self->button), headline);
  gtk_label_set_text (GTK_LABEL (self->advice), skein_plan_status_get_advice (self->workspace));
  gtk_widget_set_visible (self->problems,
                          state == SKEIN_PLAN_UNSAFE || state == SKEIN_PLAN_INCOMPLETE);
  if (gtk_widget_get_mapped (self->figures))
    list_figures (self);
}

void
skein_plan_status_attach (SkeinWindow *window)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-plan-status.ui");
  Status *self = g_new (Status, 1);

  *self = (Status){ skein_window_get_workspace (window),    skein_builder_get (builder, "button"),
                    skein_builder_get (builder, "icon"),    skein_builder_get (builder, "label"),
                    skein_builder_get (builder, "advice"),  skein_builder_get (builder, "figures"),
                    skein_builder_get (builder, "problems") };
  skein_window_keep (window, "plan-status", self, g_free);
  skein_window_add (window, SKEIN_SLOT_HEADER_END, self->button);
  g_signal_connect_swapped (gtk_menu_button_get_popover (GTK_MENU_BUTTON (self->button)),
                            "notify::visible", G_CALLBACK (list_figures), self);
  g_signal_connect_swapped (self->problems, "clicked", G_CALLBACK (gtk_menu_button_popdown),
                            self->button);
  g_signal_connect_swapped (self->workspace, "verdict-changed", G_CALLBACK (update), self);
}
