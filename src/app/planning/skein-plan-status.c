/* Words the workspace's verdict. It reads nothing but the state and the verdict that the checker
 * gave, so it cannot call a plan safe on a file's word. */

#include "config.h"

#include "app/planning/skein-plan-status.h"

#include "app/planning/skein-rejections.h"
#include "app/settings/skein-settings.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"
#include "formats/export/skein-wording.h"
#include "model/skein-exemptions.h"
#include "pathfinding/skein-plan.h"

#include <glib/gi18n-lib.h>

#define MAX_NAMES 5

struct _SkeinPlanStatus
{
  AdwBin parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals, *settings_signals;

  /* From the template. */
  GtkWidget *button;
  GtkWidget *icon;
  GtkWidget *label;
  GtkWidget *caption;
  GtkWidget *advice;
  GtkWidget *margins;
  GtkWidget *exemptions;
  GtkWidget *exempt;
  GtkWidget *give_type;
  GtkWidget *figures;
  GtkWidget *problems;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinPlanStatus, skein_plan_status, ADW_TYPE_BIN)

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
      n = verdict->conflicts->len;
      if (n > 0)
        return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Conflict", "%u Conflicts", n), n);
      n = verdict->faults->len;
      return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Fault", "%u Faults", n), n);
    case SKEIN_PLAN_INCOMPLETE:
      return skein_rejections_dup_headline (skein_workspace_get_scenario (workspace));
    case SKEIN_PLAN_SAFE:
      return g_strdup (_ ("No Conflicts"));
    default:
      return g_strdup (_ ("Not Checked"));
    }
}

const char *
skein_plan_status_get_advice (SkeinWorkspace *workspace)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), NULL);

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
      if (skein_rejections_count_undecided (skein_workspace_get_scenario (workspace)) > 0)
        return _ (
            "The flights have no conflicts, but some operations have no route. The search gave up on those that are undecided, so they may yet be possible.");
      return _ ("The flights have no conflicts, but some operations could not be flown.");
    case SKEIN_PLAN_SAFE:
      return _ ("Every operation is flown, clear of other aircraft and of the zones that bind it.");
    default:
      return _ ("The flights are being checked.");
    }
}

static void
add_figure (SkeinPlanStatus *self, const char *name, char *value)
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
list_figures (SkeinPlanStatus *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const SkeinVerdict *verdict = skein_workspace_get_verdict (self->workspace);
  SkeinPlanSummary summary = skein_plan_summarise (scenario);
  guint n_undecided = skein_rejections_count_undecided (scenario);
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
  if (summary.n_ferries > 0)
    add_figure (self, _ ("Ferries"), g_strdup_printf ("%u", summary.n_ferries));
  add_figure (self, _ ("Rejected operations"),
              g_strdup_printf ("%u", summary.n_rejected - n_undecided));
  if (n_undecided > 0)
    add_figure (self, _ ("Undecided: the search gave up"), g_strdup_printf ("%u", n_undecided));
  add_figure (self, _ ("Conflicts"), g_strdup_printf ("%u", verdict->conflicts->len));
  add_figure (self, _ ("Faults"), g_strdup_printf ("%u", verdict->faults->len));
  add_figure (self, _ ("Total time, with waiting"), skein_show_duration (summary.cost_s));
  add_figure (self, _ ("Last landing"), skein_show_clock (scenario, last_s));
  if (scenario->planned_by.solver != NULL)
    add_figure (
        self, _ ("Solver"),
        g_strdup_printf (scenario->planned_by.fell_back ? _ ("%s, finished by priority") : "%s",
                         scenario->planned_by.solver));
}

static char *
dup_caption (const SkeinMargins *margins)
{
  g_autofree char *horizontal = skein_show_length (margins->least_buffer.horizontal_m);
  g_autofree char *vertical = skein_show_length (margins->least_buffer.vertical_m);

  if (margins->n_spheres > 0)
    return g_strdup (_ ("No margin for timing"));
  /* Translators: the margins sideways, in height and in time. */
  return g_strdup_printf (_ ("Margins: %s, %s, %g s"), horizontal, vertical,
                          margins->least_buffer.time_s);
}

/* "No Conflicts" means nothing without its margins, so those are never more than a glance away. */
static void
show_margins (SkeinPlanStatus *self, SkeinPlanState state)
{
  SkeinMargins margins = { 0 };
  g_autofree char *text = NULL, *caption = NULL;

  if (skein_workspace_get_verdict (self->workspace) != NULL)
    margins = skein_margins_of_plan (skein_workspace_get_scenario (self->workspace));
  text = skein_wording_margins (&margins, skein_show_length);
  caption = dup_caption (&margins);

  gtk_label_set_text (GTK_LABEL (self->margins), text != NULL ? text : "");
  gtk_widget_set_visible (self->margins, text != NULL);
  gtk_widget_set_visible (self->give_type, margins.n_spheres > 0);
  gtk_label_set_text (GTK_LABEL (self->caption), caption);
  gtk_widget_set_visible (self->caption, text != NULL && state != SKEIN_PLAN_UNSAFE);
  skein_set_css_class (self->caption, "warning", margins.n_spheres > 0);
}

/* Nor does it mean what it seems to, if flights were let into zones. */
static void
show_exemptions (SkeinPlanStatus *self)
{
  g_autoptr (SkeinExemptions) exemptions = NULL;
  g_auto (GStrv) sentences = NULL;
  g_autofree char *text = NULL;

  gtk_widget_set_visible (self->exempt, FALSE);
  if (skein_workspace_get_verdict (self->workspace) == NULL)
    return;
  exemptions = skein_exemptions_new (skein_workspace_get_scenario (self->workspace));
  sentences = skein_exemptions_describe (exemptions, MAX_NAMES);
  text = g_strjoinv ("\n", sentences);
  gtk_widget_set_visible (self->exempt, sentences[0] != NULL);
  gtk_label_set_text (GTK_LABEL (self->exemptions), text);
  gtk_label_set_text (GTK_LABEL (self->exempt),
                      exemptions->ignored->len > 0 ? _ ("Ignores zones") : _ ("Uses permits"));
}

static void
update (SkeinPlanStatus *self)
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
    [SKEIN_PLAN_SAFE] = { "skein-check-symbolic", "success" },
  };

  SkeinPlanState state = skein_workspace_get_plan_state (self->workspace);
  g_autofree char *headline = dup_headline (self->workspace);

  gtk_widget_set_visible (GTK_WIDGET (self), state != SKEIN_PLAN_NONE);
  gtk_image_set_from_icon_name (GTK_IMAGE (self->icon), looks[state].icon);
  gtk_widget_set_css_classes (gtk_widget_get_parent (self->icon),
                              (const char *[]){ "horizontal", looks[state].style, NULL });
  gtk_label_set_text (GTK_LABEL (self->label), headline);
  skein_set_accessible_name (gtk_widget_get_first_child (self->button), headline);
  gtk_label_set_text (GTK_LABEL (self->advice), skein_plan_status_get_advice (self->workspace));
  gtk_widget_set_visible (self->problems,
                          state == SKEIN_PLAN_UNSAFE || state == SKEIN_PLAN_INCOMPLETE);
  show_margins (self, state);
  show_exemptions (self);
  if (gtk_widget_get_mapped (self->figures))
    list_figures (self);
}

static void
close_popover (SkeinPlanStatus *self)
{
  gtk_menu_button_popdown (GTK_MENU_BUTTON (self->button));
}

static void
skein_plan_status_constructed (GObject *object)
{
  SkeinPlanStatus *self = SKEIN_PLAN_STATUS (object);

  G_OBJECT_CLASS (skein_plan_status_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "verdict-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::use-feet", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());
}

static void
skein_plan_status_dispose (GObject *object)
{
  SkeinPlanStatus *self = SKEIN_PLAN_STATUS (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->settings_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_plan_status_parent_class)->dispose (object);
}

static void
skein_plan_status_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinPlanStatus *self = SKEIN_PLAN_STATUS (object);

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
skein_plan_status_class_init (SkeinPlanStatusClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_plan_status_constructed;
  object_class->dispose = skein_plan_status_dispose;
  object_class->set_property = skein_plan_status_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-plan-status.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, button);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, icon);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, label);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, advice);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, caption);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, margins);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, exemptions);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, exempt);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, give_type);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, figures);
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanStatus, problems);
  gtk_widget_class_bind_template_callback (widget_class, list_figures);
  gtk_widget_class_bind_template_callback (widget_class, close_popover);
}

static void
skein_plan_status_init (SkeinPlanStatus *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
