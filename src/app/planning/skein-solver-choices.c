/* A radio button for each solver that the planner lists, so a new solver appears here by itself. */

#include "app/planning/skein-solver-choices.h"

#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-params.h"

struct _SkeinSolverChoices
{
  GtkBox parent_instance;

  guint solver;
  GtkCheckButton *buttons[SKEIN_N_SOLVERS];
};

enum
{
  PROP_0,
  PROP_SOLVER,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinSolverChoices, skein_solver_choices, GTK_TYPE_BOX)

static void
set_solver (SkeinSolverChoices *self, guint solver)
{
  if (self->solver == solver)
    return;
  self->solver = solver;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SOLVER]);
}

static void
on_toggled (SkeinSolverChoices *self)
{
  for (guint solver = 0; solver < SKEIN_N_SOLVERS; solver++)
    if (gtk_check_button_get_active (self->buttons[solver]))
      set_solver (self, solver);
}

static void
add_button (SkeinSolverChoices *self, SkeinSolverKind solver)
{
  GtkCheckButton *button = GTK_CHECK_BUTTON (gtk_check_button_new ());

  gtk_check_button_set_child (button,
                              skein_list_row_new_choice (skein_solver_get_title (solver),
                                                         skein_solver_get_purpose (solver)));
  gtk_accessible_update_property (
      GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, skein_solver_get_title (solver),
      GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, skein_solver_get_purpose (solver), -1);
  gtk_check_button_set_group (button, self->buttons[0]);
  gtk_check_button_set_active (button, solver == self->solver);
  g_signal_connect_swapped (button, "toggled", G_CALLBACK (on_toggled), self);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (button));
  self->buttons[solver] = button;
}

SkeinSolverKind
skein_solver_choices_get_solver (SkeinSolverChoices *self)
{
  g_return_val_if_fail (SKEIN_IS_SOLVER_CHOICES (self), SKEIN_SOLVER_AUTO);

  return self->solver;
}

static void
skein_solver_choices_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinSolverChoices *self = SKEIN_SOLVER_CHOICES (object);

  switch (id)
    {
    case PROP_SOLVER:
      g_value_set_uint (value, self->solver);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_solver_choices_class_init (SkeinSolverChoicesClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = skein_solver_choices_get_property;

  properties[PROP_SOLVER] =
      g_param_spec_uint ("solver", NULL, NULL, 0, G_MAXUINT, 0, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-solver-choices.ui");
}

static void
skein_solver_choices_init (SkeinSolverChoices *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->solver = SKEIN_SOLVER_AUTO;
  for (guint solver = 0; solver < SKEIN_N_SOLVERS; solver++)
    add_button (self, solver);
}
