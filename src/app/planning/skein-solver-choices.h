/* Lets the user choose a solver.
 *
 * Property to bind to: "solver", a SkeinSolverKind. */

#pragma once

#include "pathfinding/skein-solver.h"

#include <gtk/gtk.h>

#define SKEIN_TYPE_SOLVER_CHOICES (skein_solver_choices_get_type ())
G_DECLARE_FINAL_TYPE (SkeinSolverChoices, skein_solver_choices, SKEIN, SOLVER_CHOICES, GtkBox)

SkeinSolverKind skein_solver_choices_get_solver (SkeinSolverChoices *self);
