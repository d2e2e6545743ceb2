/* skein-cli import: reads another program's file, adds what the filter lets through to a document,
 * and reports what was taken, repaired and skipped. */

#include "config.h"

#include "cli/skein-cli-import.h"

#include "base/skein-limits.h"
#include "cli/skein-cli.h"
#include "formats/document/skein-document.h"
#include "formats/import/skein-import-memory.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  char *into, *output, *epoch, *start, *radius, *encoding, *max_floor;
  char *points, *building_height, *obstacle_height, *aircraft;
  GStrv only_kinds, without_kinds;
  SkeinImportChoices choices;
  gboolean as_json, is_verbose, lists_columns, remembers;
  SkeinImportOptions options;
  SkeinImportFilter filter;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  char *texts[] = { arguments->into,
                    arguments->output,
                    arguments->epoch,
                    arguments->start,
                    arguments->radius,
                    arguments->encoding,
                    arguments->max_floor,
                    arguments->points,
                    arguments->building_height,
                    arguments->obstacle_height,
                    arguments->aircraft };

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++)
    g_free (texts[k]);
  skein_import_choices_clear (&arguments->choices);
  g_clear_pointer (&arguments->options.form, skein_import_form_free);
  g_strfreev (arguments->only_kinds);
  g_strfreev (arguments->without_kinds);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

static gboolean
parse_choices (Arguments *arguments, GError **error)
{
  SkeinImportChoices *choices = &arguments->choices;

  for (guint k = 0; choices->columns != NULL && choices->columns[k] != NULL; k++)
    {
      g_autoptr (GError) cause = NULL;
      g_autofree char *column = NULL;
      SkeinMeaning meaning;

      if (!skein_choice_parse (choices->columns[k], &column, &meaning, &cause))
        return skein_cli_fail_usage (error, "--column: %s", cause->message);
    }
  if (arguments->points == NULL)
    return TRUE;
  while (skein_points_names[choices->points] != NULL
         && !g_str_equal (skein_points_names[choices->points], arguments->points))
    choices->points++;
  return skein_points_names[choices->points] != NULL
         || skein_cli_fail_usage (error,
                                  _ ("--points must be ports, obstacles, zones or auto, not “%s”"),
                                  arguments->points);
}

static gboolean
parse (Arguments *arguments, int argc, char **argv, GFile **source, GError **error)
{
  SkeinImportOptions *options = &arguments->options;
  const GOptionEntry entries[] = {
    { "into", 0, 0, G_OPTION_ARG_FILENAME, &arguments->into,
      N_ ("The document to add to; only zones that touch its airspace are taken"), N_ ("FILE") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &arguments->output,
      N_ ("Where to write the document"), N_ ("OUT") },
    { "epoch", 0, 0, G_OPTION_ARG_STRING, &arguments->epoch,
      N_ ("The time of second 0, if the document has none, as in 2030-04-01T08:00:00+09:00"),
      N_ ("TIME") },
    { "start", 0, 0, G_OPTION_ARG_STRING, &arguments->start,
      N_ ("When a mission starts: seconds after the epoch, or a date and time"), N_ ("TIME") },
    { "radius", 0, 0, G_OPTION_ARG_STRING, &arguments->radius,
      N_ ("The radius of traffic, points and cables whose file gives none"), N_ ("METRES") },
    { "columns", 0, 0, G_OPTION_ARG_NONE, &arguments->lists_columns,
      N_ ("Only list the columns, with their roles and first values") },
    { "column", 0, 0, G_OPTION_ARG_STRING_ARRAY, &arguments->choices.columns,
      N_ ("What a column means, as in TOP=ceiling:ft:AGL; can be repeated"), N_ ("NAME=ROLE") },
    { "points", 0, 0, G_OPTION_ARG_STRING, &arguments->points,
      N_ ("What points are: ports, obstacles, zones or auto"), N_ ("WHAT") },
    { "remember", 0, 0, G_OPTION_ARG_NONE, &arguments->remembers,
      N_ ("Keep --column and --points for files with the same columns") },
    { "building-height", 0, 0, G_OPTION_ARG_STRING, &arguments->building_height,
      N_ ("The height of buildings that have none"), N_ ("METRES") },
    { "obstacle-height", 0, 0, G_OPTION_ARG_STRING, &arguments->obstacle_height,
      N_ ("The height of masts and cables that have none"), N_ ("METRES") },
    { "aircraft", 0, 0, G_OPTION_ARG_STRING, &arguments->aircraft,
      N_ ("The aircraft type of operations that name none"), N_ ("ID") },
    { "kind", 0, 0, G_OPTION_ARG_STRING_ARRAY, &arguments->only_kinds,
      N_ ("Take only this kind, such as PROHIBITED, CTR or port; can be repeated"), N_ ("KIND") },
    { "without-kind", 0, 0, G_OPTION_ARG_STRING_ARRAY, &arguments->without_kinds,
      N_ ("Leave this kind out; can be repeated"), N_ ("KIND") },
    { "max-floor", 0, 0, G_OPTION_ARG_STRING, &arguments->max_floor,
      N_ ("Leave out zones that start higher than this above the ground"), N_ ("METRES") },
    { "everywhere", 0, 0, G_OPTION_ARG_NONE, &options->everywhere,
      N_ ("Also take what lies outside the airspace") },
    { "encoding", 0, 0, G_OPTION_ARG_STRING, &arguments->encoding,
      N_ ("The encoding of text that is not Unicode, such as Windows-1251"), N_ ("NAME") },
    { "verbose", 'v', 0, G_OPTION_ARG_NONE, &arguments->is_verbose,
      N_ ("Show every remark, and name all that it applies to") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &arguments->as_json, N_ ("Print the report as JSON") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("SOURCE [--into FILE] -o OUT"),
      _ ("Imports a file, which is recognised by its content:\n"
         "  zones       ED-269, ED-318, GeoJSON, Esri JSON, OpenAIP, KML, KMZ, Shapefile,\n"
         "              GeoPackage, OpenAir, tables, fences, .poly\n"
         "  obstacles   OpenStreetMap, the FAA’s obstacle file, footprints and points with heights\n"
         "  ports       tables (CSV, .xlsx, .ods), point features, GPX, rally points\n"
         "  operations  tables; “skein-cli template” writes one to fill in\n"
         "  traffic     a Skein plan, a KML or GPX track, or with --start a mission:\n"
         "              .plan, WPL, DJI or Litchi"),
      entries);

  if (!skein_cli_parse (context, argc, argv, source, error))
    return FALSE;
  options->epoch = arguments->epoch;
  options->start = arguments->start;
  options->encoding = arguments->encoding;
  options->aircraft = arguments->aircraft;
  arguments->filter =
      (SkeinImportFilter){ .only_kinds = (const char *const *)arguments->only_kinds,
                           .without_kinds = (const char *const *)arguments->without_kinds };
  return parse_choices (arguments, error)
         && skein_cli_parse_number ("--radius", arguments->radius, SKEIN_MIN_RADIUS_M,
                                    SKEIN_MAX_RADIUS_M, &options->radius_m, error)
         && skein_cli_parse_number ("--building-height", arguments->building_height, 1,
                                    SKEIN_MAX_HEIGHT_M, &options->building_height_m, error)
         && skein_cli_parse_number ("--obstacle-height", arguments->obstacle_height, 1,
                                    SKEIN_MAX_HEIGHT_M, &options->obstacle_height_m, error)
         && skein_cli_parse_number ("--max-floor", arguments->max_floor, 1, SKEIN_MAX_HEIGHT_M,
                                    &arguments->filter.max_floor_m, error);
}

/* The importer knows what is missing, but not the flag that gives it. */
static SkeinExit
fail_with_hint (const SkeinImportForm *form, GError **error)
{
  GError *cause = *error;
  const char *hint = NULL;
  char *message;

  if (cause->domain == SKEIN_IMPORT_ERROR)
    hint = cause->code == SKEIN_IMPORT_ERROR_NEEDS_START
               ? _ ("Give the mission’s start time with --start.")
               : _ ("Give the time of second 0 with --epoch.");
  else if (form->wants_points)
    hint = _ ("Say what the points are with --points, and give their radius with --radius.");
  else if (form->wants_columns)
    hint = _ ("--columns lists the columns, and --column says what one means.");
  message = g_strjoin (" ", cause->message, hint, NULL);
  g_free (cause->message);
  cause->message = message;
  return SKEIN_EXIT_FAILED;
}

static SkeinImport *
read_with_choices (GFile *source, const SkeinScenario *into, Arguments *arguments, GError **error)
{
  SkeinImportOptions *options = &arguments->options;

  g_clear_pointer (&options->form, skein_import_form_free);
  options->form = skein_import_form_new ();
  options->columns = (const char *const *)arguments->choices.columns;
  options->points = arguments->choices.points;
  return skein_import_read (source, into, options, skein_cli_get_cancellable (), error);
}

/* A file's columns are known only once it is read, so remembered choices need a second reading,
 * which a pipe does not allow. */
static SkeinImport *
read_source (GFile *source, const SkeinScenario *into, Arguments *arguments, GError **error)
{
  g_autoptr (SkeinImport) import = read_with_choices (source, into, arguments, error);
  const char *path = g_file_peek_path (source);
  g_autofree char *list = NULL;

  if (arguments->choices.columns != NULL || arguments->points != NULL || arguments->remembers
      || (path != NULL && !g_file_test (path, G_FILE_TEST_IS_REGULAR))
      || !skein_import_recall (arguments->options.form, &arguments->choices))
    return g_steal_pointer (&import);
  list = arguments->choices.columns != NULL ? g_strjoinv (", ", arguments->choices.columns)
                                            : g_strdup (_ ("none"));
  skein_cli_warn (
      _ ("Using the choices remembered for these columns: %s; points: %s. --points auto does without them."),
      list, skein_points_names[arguments->choices.points]);
  g_clear_pointer (&import, skein_import_free);
  g_clear_error (error);
  return read_with_choices (source, into, arguments, error);
}

static gboolean
load_unless_null (const char *name, SkeinScenario **scenario, GError **error)
{
  g_autoptr (GFile) file = name != NULL ? skein_cli_input (name) : NULL;

  *scenario = file != NULL ? skein_document_load (file, skein_cli_get_cancellable (), error) : NULL;
  return file == NULL || *scenario != NULL;
}

static gboolean
check_aircraft (const char *id, const SkeinScenario *into, GError **error)
{
  return id == NULL || (into != NULL && skein_scenario_find_aircraft (into, id, NULL) != NULL)
         || skein_cli_fail_usage (
             error, _ ("--aircraft: the document of --into has no aircraft type with the id “%s”"),
             id);
}

static SkeinExit
list_columns (GFile *source, const SkeinScenario *into, Arguments *arguments, GError **error)
{
  g_autoptr (SkeinImport) import = read_source (source, into, arguments, error);

  if (import == NULL && arguments->options.form->columns->len == 0)
    return SKEIN_EXIT_FAILED;
  g_clear_error (error);
  skein_cli_print_columns (arguments->options.form, arguments->as_json);
  return SKEIN_EXIT_CLEAN;
}

SkeinExit
skein_cli_import (int argc, char **argv, GError **error)
{
  g_auto (Arguments) arguments = { .into = NULL };
  g_autoptr (GFile) source = NULL, output = NULL;
  g_autoptr (SkeinScenario) into = NULL, scenario = NULL;
  g_autoptr (SkeinImport) import = NULL;

  if (!parse (&arguments, argc, argv, &source, error))
    return SKEIN_EXIT_FAILED;
  if (arguments.lists_columns)
    return load_unless_null (arguments.into, &into, error)
               ? list_columns (source, into, &arguments, error)
               : SKEIN_EXIT_FAILED;
  output = skein_cli_output (arguments.output, error);
  if (output == NULL || !skein_cli_check_distinct (source, output, error)
      || !load_unless_null (arguments.into, &into, error)
      || !check_aircraft (arguments.aircraft, into, error))
    return SKEIN_EXIT_FAILED;
  import = read_source (source, into, &arguments, error);
  if (import == NULL)
    return fail_with_hint (arguments.options.form, error);
  scenario = skein_import_apply (import, into, &arguments.filter);
  if ((arguments.remembers
       && !skein_import_remember (arguments.options.form, &arguments.choices, error))
      || !skein_cli_save (scenario, output, error))
    return SKEIN_EXIT_FAILED;
  skein_cli_report_import (&(SkeinCliImport){ .import = import,
                                              .form = arguments.options.form,
                                              .options = &arguments.options,
                                              .filter = &arguments.filter,
                                              .as_json = arguments.as_json,
                                              .is_verbose = arguments.is_verbose,
                                              .outdates_plan = scenario->plan_outdated });
  return SKEIN_EXIT_CLEAN;
}
