/* Reruns the tables of the thesis's sections 5.2 and 5.3. See docs/design/experiments.md. */

#pragma once

#include "pathfinding/skein-solver.h"

typedef enum
{
  SKEIN_THESIS_TABLE_REROUTE_PORTS = 1,
  SKEIN_THESIS_TABLE_REROUTE_OPEN = 2,
  SKEIN_THESIS_TABLE_SOLVERS = 3,
} SkeinThesisTable;

#define SKEIN_EXPERIMENT_DEFAULT_RUNS 25

/* But for @table, zero is the default of every member. */
typedef struct
{
  SkeinThesisTable table;
  guint n_runs;
  guint32 seed;        /* of the first run; the others count on from it */
  const GArray *sizes; /* of guint: operations in each row; by default the thesis's */
  /* Of SkeinSolverKind. To reroute, `astar` stands for the single-agent strategy. */
  const GArray *solvers;
  double time_limit_s; /* of each run of a voxel solver */
  void (*progress) (double fraction);
} SkeinExperimentOptions;

/* Means over the runs. NAN is a figure that does not apply, or that the thesis does not give. */
typedef struct
{
  double solve_s;
  double length_m; /* of a flight */
  double hit;      /* drones whose routes meet the event's zones */
  double left;     /* drones still in conflict */
} SkeinFigures;

/* One solver on one size of fleet. */
typedef struct
{
  guint n_operations;
  SkeinSolverKind solver;
  SkeinFigures ours, thesis;
  double processor_s; /* of all threads; other load on the machine hardly changes it */
  double cost_s;      /* of a flight */
  double rejected, nodes_expanded;
  guint n_timed_out; /* runs */
} SkeinExperimentRow;

typedef struct
{
  SkeinThesisTable table;
  guint n_runs, n_solvers;
  GArray *rows; /* of SkeinExperimentRow; by size, and then by solver */
} SkeinExperiment;

/* It blocks, and runs one solver at a time so that their times compare. */
SkeinExperiment *skein_experiment_run (const SkeinExperimentOptions *options,
                                       GCancellable *cancellable,
                                       GError **error);
void skein_experiment_free (SkeinExperiment *experiment);

/* The sizes in the thesis's table, as a new array of guint; and its figures for one of them. */
GArray *skein_thesis_list_sizes (SkeinThesisTable table);
SkeinFigures
skein_thesis_get_figures (SkeinThesisTable table, guint n_operations, SkeinSolverKind solver);

/* Aligned columns for people; CSV; and a plot of solve time against the size of the fleet. */
char *skein_experiment_to_text (const SkeinExperiment *experiment);
char *skein_experiment_to_csv (const SkeinExperiment *experiment);
char *skein_experiment_to_svg (const SkeinExperiment *experiment);
const char *skein_experiment_get_title (const SkeinExperiment *experiment);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinExperiment, skein_experiment_free)
