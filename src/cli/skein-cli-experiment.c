/* skein-cli experiment: reruns a table of the thesis, prints it, and can save it as CSV and SVG.
 * The files are checked first, since a run can take an hour. */

#include "config.h"

#include "cli/skein-cli.h"

#include "base/skein-limits.h"
#include "experiment/skein-experiment.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct
{
  char *table, *runs, *seed, *sizes, *solvers, *time_limit, *csv, *svg;
  SkeinExperimentOptions options;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  char *texts[] = { arguments->table,   arguments->runs,       arguments->seed, arguments->sizes,
                    arguments->solvers, arguments->time_limit, arguments->csv,  arguments->svg };

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++)
    g_free (texts[k]);
  if (arguments->options.sizes != NULL)
    g_array_unref ((GArray *)arguments->options.sizes);
  if (arguments->options.solvers != NULL)
    g_array_unref ((GArray *)arguments->options.solvers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

static int
compare_sizes (gconstpointer a, gconstpointer b)
{
  return skein_compare (*(const guint *)a, *(const guint *)b);
}

/* Empty text is split as two empty words, so that it is refused and not taken for no sizes. */
static gboolean
parse_sizes (const char *text, SkeinExperimentOptions *options, GError **error)
{
  g_auto (GStrv) words = g_strsplit (text[0] != '\0' ? text : ",", ",", -1);
  GArray *sizes = g_array_new (FALSE, TRUE, sizeof (guint));

  options->sizes = g_array_set_size (sizes, g_strv_length (words));
  for (guint k = 0; k < sizes->len; k++)
    if (!skein_cli_parse_whole ("--operations", g_strstrip (words[k]), 1, SKEIN_MAX_ITEMS,
                                &g_array_index (sizes, guint, k), error))
      return FALSE;
  g_array_sort (sizes, compare_sizes);
  return TRUE;
}

static gboolean
parse_solvers (const char *text, SkeinExperimentOptions *options, GError **error)
{
  g_auto (GStrv) words = g_strsplit (text[0] != '\0' ? text : ",", ",", -1);
  GArray *solvers = g_array_new (FALSE, TRUE, sizeof (SkeinSolverKind));

  options->solvers = g_array_set_size (solvers, g_strv_length (words));
  for (guint k = 0; k < solvers->len; k++)
    if (!skein_solver_from_name (g_strstrip (words[k]),
                                 &g_array_index (solvers, SkeinSolverKind, k), error))
      return FALSE;
  return TRUE;
}

static void
show_progress (double fraction)
{
  skein_cli_show_progress (_ ("Running"), fraction);
}

static gboolean
parse (Arguments *arguments, int argc, char **argv, GError **error)
{
  const GOptionEntry entries[] = {
    { "table", 0, 0, G_OPTION_ARG_STRING, &arguments->table,
      N_ ("1: rerouting, drone ports; 2: rerouting, open map; 3: planning (the default)"),
      N_ ("N") },
    { "runs", 0, 0, G_OPTION_ARG_STRING, &arguments->runs,
      N_ ("How many scenarios each line is the mean of; by default 25"), N_ ("N") },
    { "seed", 0, 0, G_OPTION_ARG_STRING, &arguments->seed,
      N_ ("The first run’s seed; by default 1"), N_ ("N") },
    { "operations", 0, 0, G_OPTION_ARG_STRING, &arguments->sizes,
      N_ ("The sizes of fleet; by default the thesis’s"), N_ ("N,N…") },
    { "solvers", 0, 0, G_OPTION_ARG_STRING, &arguments->solvers,
      N_ ("By default all, or to reroute astar (each drone alone), ecbs and auto"),
      N_ ("NAME,NAME…") },
    { "time-limit", 0, 0, G_OPTION_ARG_STRING, &arguments->time_limit,
      N_ ("For each run of a voxel solver; by default 60"), N_ ("SECONDS") },
    { "csv", 0, 0, G_OPTION_ARG_FILENAME, &arguments->csv, N_ ("Also write the figures as CSV"),
      N_ ("FILE") },
    { "svg", 0, 0, G_OPTION_ARG_FILENAME, &arguments->svg, N_ ("Also plot the solve times"),
      N_ ("FILE") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      NULL, _ ("Reruns one of the thesis’s tables, and shows its figures beside the new ones."),
      entries);
  SkeinExperimentOptions *options = &arguments->options;

  *options = (SkeinExperimentOptions){ .table = SKEIN_THESIS_TABLE_SOLVERS,
                                       .seed = 1,
                                       .progress = show_progress };
  return skein_cli_parse (context, argc, argv, NULL, error)
         && skein_cli_parse_whole ("--table", arguments->table, 1, 3, &options->table, error)
         && skein_cli_parse_whole ("--runs", arguments->runs, 1, 100000, &options->n_runs, error)
         && skein_cli_parse_whole ("--seed", arguments->seed, 0, G_MAXUINT32, &options->seed, error)
         && (arguments->sizes == NULL || parse_sizes (arguments->sizes, options, error))
         && (arguments->solvers == NULL || parse_solvers (arguments->solvers, options, error))
         && skein_cli_parse_number ("--time-limit", arguments->time_limit, 0, SKEIN_MAX_TIME_S,
                                    &options->time_limit_s, error);
}

/* Takes @text. With no @file it does nothing. */
static gboolean
save (GFile *file, char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));

  return file == NULL || skein_file_write (file, bytes, skein_cli_get_cancellable (), error);
}

SkeinExit
skein_cli_experiment (int argc, char **argv, GError **error)
{
  g_auto (Arguments) arguments = { .table = NULL };
  g_autoptr (SkeinExperiment) experiment = NULL;
  g_autoptr (GFile) csv = NULL, svg = NULL;
  g_autofree char *text = NULL;
  g_auto (GStrv) lines = NULL;

  if (!parse (&arguments, argc, argv, error)
      || (arguments.csv != NULL && (csv = skein_cli_output (arguments.csv, error)) == NULL)
      || (arguments.svg != NULL && (svg = skein_cli_output (arguments.svg, error)) == NULL))
    return SKEIN_EXIT_FAILED;
  experiment = skein_experiment_run (&arguments.options, skein_cli_get_cancellable (), error);
  if (experiment == NULL)
    return SKEIN_EXIT_FAILED;

  text = skein_experiment_to_text (experiment);
  lines = g_strsplit (g_strchomp (text), "\n", -1);
  for (guint k = 0; lines[k] != NULL; k++)
    skein_cli_say ("%s", lines[k]);
  if (!save (csv, skein_experiment_to_csv (experiment), error)
      || !save (svg, skein_experiment_to_svg (experiment), error))
    return SKEIN_EXIT_FAILED;
  return SKEIN_EXIT_CLEAN;
}
