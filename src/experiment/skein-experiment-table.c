/* An experiment's figures as aligned text and as CSV. Both come from one table of columns; the text
 * leaves out those that are empty. */

#include "config.h"

#include "experiment/skein-experiment.h"

#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

typedef enum
{
  OPERATIONS,
  SOLVER,
  SOLVE,
  PROCESSOR,
  THESIS_SOLVE,
  LENGTH,
  THESIS_LENGTH,
  LENGTH_RATIO,
  COST,
  HIT,
  THESIS_HIT,
  LEFT,
  THESIS_LEFT,
  REJECTED,
  TIMED_OUT,
  NODES,
  RUNS,
  N_COLUMNS
} Column;

/* A column with no heading is only in the CSV. */
static const struct
{
  const char *name, *heading;
  int decimals;
} columns[N_COLUMNS] = {
  { "operations", N_ ("Operations") },
  { "solver", N_ ("Solver") },
  { "solve_s", N_ ("Time, s"), 4 },
  { "processor_s", N_ ("CPU, s"), 4 },
  { "thesis_solve_s", N_ ("(thesis)"), 1 },
  { "length_m", N_ ("Length, m"), 1 },
  { "thesis_length_m", N_ ("(thesis)") },
  { "length_ratio", N_ ("Ratio"), 4 },
  { "cost_s", N_ ("Cost, s"), 2 },
  { "drones_hit", N_ ("Hit"), 1 },
  { "thesis_drones_hit", N_ ("(thesis)"), 1 },
  { "drones_in_conflict", N_ ("In conflict"), 2 },
  { "thesis_drones_in_conflict", N_ ("(thesis)"), 1 },
  { "rejected", N_ ("Rejected"), 2 },
  { "runs_timed_out", N_ ("Timed out") },
  { "nodes_expanded" },
  { "runs" },
};

/* The thesis divides by CBS's length when it plans, and by A*'s when it reroutes. */
static double
find_length_ratio (const SkeinExperiment *experiment, guint number)
{
  const SkeinExperimentRow *rows = (const SkeinExperimentRow *)experiment->rows->data;
  const SkeinExperimentRow *same_size = &rows[number - number % experiment->n_solvers];

  for (guint k = 0; k < experiment->n_solvers; k++)
    if (same_size[k].solver
        == (experiment->table == SKEIN_THESIS_TABLE_SOLVERS ? SKEIN_SOLVER_CBS
                                                            : SKEIN_SOLVER_ASTAR))
      return rows[number].ours.length_m / same_size[k].ours.length_m;
  return NAN;
}

static double
get_value (const SkeinExperiment *experiment, guint number, Column column)
{
  const SkeinExperimentRow *row = &g_array_index (experiment->rows, SkeinExperimentRow, number);
  double values[N_COLUMNS] = {
    [OPERATIONS] = row->n_operations,
    [SOLVER] = row->solver,
    [SOLVE] = row->ours.solve_s,
    [PROCESSOR] = row->processor_s,
    [THESIS_SOLVE] = row->thesis.solve_s,
    [LENGTH] = row->ours.length_m,
    [THESIS_LENGTH] = row->thesis.length_m,
    [LENGTH_RATIO] = find_length_ratio (experiment, number),
    [COST] = row->cost_s,
    [HIT] = row->ours.hit,
    [THESIS_HIT] = row->thesis.hit,
    [LEFT] = row->ours.left,
    [THESIS_LEFT] = row->thesis.left,
    [REJECTED] = row->rejected,
    [TIMED_OUT] = row->n_timed_out,
    [NODES] = row->nodes_expanded,
    [RUNS] = experiment->n_runs,
  };

  return values[column];
}

char *
skein_experiment_to_csv (const SkeinExperiment *experiment)
{
  GString *text = g_string_new (NULL);

  for (guint column = 0; column < N_COLUMNS; column++)
    g_string_append_printf (text, "%s%c", columns[column].name,
                            column + 1 < N_COLUMNS ? ',' : '\n');
  for (guint k = 0; k < experiment->rows->len; k++)
    for (guint column = 0; column < N_COLUMNS; column++)
      {
        double value = get_value (experiment, k, column);

        if (column == SOLVER)
          g_string_append (text, skein_solver_get_name ((SkeinSolverKind)value));
        else if (isfinite (value))
          skein_number_append (text, skein_number_round (value, columns[column].decimals));
        g_string_append_c (text, column + 1 < N_COLUMNS ? ',' : '\n');
      }
  return g_string_free (text, FALSE);
}

/* Its heading and then its cells; NULL if it has nothing to show. */
static GPtrArray *
format_column (const SkeinExperiment *experiment, Column column)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);
  gboolean is_empty = TRUE;

  if (columns[column].heading == NULL)
    return NULL;
  g_ptr_array_add (cells, g_strdup (_ (columns[column].heading)));
  for (guint k = 0; k < experiment->rows->len; k++)
    {
      double value = get_value (experiment, k, column);

      is_empty = is_empty && !isfinite (value);
      if (column == SOLVER)
        g_ptr_array_add (cells, g_strdup (skein_solver_get_name ((SkeinSolverKind)value)));
      else
        g_ptr_array_add (cells, isfinite (value)
                                    ? g_strdup_printf ("%.*f", columns[column].decimals, value)
                                    : g_strdup ("-"));
    }
  return is_empty ? NULL : g_steal_pointer (&cells);
}

/* On a terminal, where a Japanese character takes two cells. */
static long
measure_width (const char *text)
{
  long width = 0;

  for (const char *c = text; *c != '\0'; c = g_utf8_next_char (c))
    width += g_unichar_iswide (g_utf8_get_char (c)) ? 2 : 1;
  return width;
}

char *
skein_experiment_to_text (const SkeinExperiment *experiment)
{
  g_autoptr (GPtrArray) shown = g_ptr_array_new_with_free_func ((GDestroyNotify)g_ptr_array_unref);
  GString *text = g_string_new (skein_experiment_get_title (experiment));
  long widths[N_COLUMNS] = { 0 };

  for (guint column = 0; column < N_COLUMNS; column++)
    {
      GPtrArray *cells = format_column (experiment, column);

      for (guint k = 0; cells != NULL && k < cells->len; k++)
        widths[shown->len] = MAX (widths[shown->len], measure_width (cells->pdata[k]));
      if (cells != NULL)
        g_ptr_array_add (shown, cells);
    }

  g_string_append_c (text, '\n');
  g_string_append_printf (text,
                          g_dngettext (GETTEXT_PACKAGE, "Each line is the result of %u run.",
                                       "Each line is the mean of %u runs.", experiment->n_runs),
                          experiment->n_runs);
  g_string_append (text, "\n\n");
  for (guint k = 0; k <= experiment->rows->len; k++)
    for (guint column = 0; column < shown->len; column++)
      {
        const char *cell = ((GPtrArray *)shown->pdata[column])->pdata[k];

        g_string_append_printf (text, "%*s%s%s", (int)(widths[column] - measure_width (cell)), "",
                                cell, column + 1 < shown->len ? "  " : "\n");
      }
  return g_string_free (text, FALSE);
}

const char *
skein_experiment_get_title (const SkeinExperiment *experiment)
{
  if (experiment->table == SKEIN_THESIS_TABLE_SOLVERS)
    return _ ("Table 3: planning, open map");
  return experiment->table == SKEIN_THESIS_TABLE_REROUTE_PORTS
             ? _ ("Table 1: rerouting, drone ports")
             : _ ("Table 2: rerouting, open map");
}
