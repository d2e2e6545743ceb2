/* The Plan button. Its menu is in the template; only the choice of solver needs code. */

#include "app/planning/skein-plan-button.h"

#include "app/planning/skein-plan-runner.h"
#include "app/planning/skein-solver-choices.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"

struct _SkeinPlanButton
{
  AdwBin parent_instance;

  SkeinPlanRunner *planner;

  /* From the template. */
  SkeinSolverChoices *solvers;
};

enum
{
  PROP_0,
  PROP_PLANNER,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinPlanButton, skein_plan_button, ADW_TYPE_BIN)

static void
on_solver_chosen (SkeinPlanButton *self)
{
  skein_plan_runner_set_solver (self->planner, skein_solver_choices_get_solver (self->solvers));
}

static void
skein_plan_button_dispose (GObject *object)
{
  SkeinPlanButton *self = SKEIN_PLAN_BUTTON (object);

  g_clear_object (&self->planner);

  G_OBJECT_CLASS (skein_plan_button_parent_class)->dispose (object);
}

static void
skein_plan_button_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinPlanButton *self = SKEIN_PLAN_BUTTON (object);

  switch (id)
    {
    case PROP_PLANNER:
      self->planner = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_plan_button_class_init (SkeinPlanButtonClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->dispose = skein_plan_button_dispose;
  object_class->set_property = skein_plan_button_set_property;

  properties[PROP_PLANNER] =
      g_param_spec_object ("planner", NULL, NULL, SKEIN_TYPE_PLAN_RUNNER, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (SKEIN_TYPE_SOLVER_CHOICES);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-plan-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinPlanButton, solvers);
  gtk_widget_class_bind_template_callback (widget_class, on_solver_chosen);
}

static void
skein_plan_button_init (SkeinPlanButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  skein_menu_return_focus (
      adw_split_button_get_popover (ADW_SPLIT_BUTTON (adw_bin_get_child (ADW_BIN (self)))));
}
