/* skein-cli import: reads another program's file, adds what the filter lets through to a document,
 * and reports what was taken, repaired and skipped. */

#include "config.h"

#include "cli/skein-cli.h"

#include "base/skein-limits.h"
#include "formats/document/skein-document-private.h"
#include "formats/document/skein-document.h"
#include "formats/import/skein-import.h"

#include <glib/gi18n-lib.h>

/* So that the report fits on a screen. */
#define FEW_TITLES 3
#define FEW_GROUPS 4 /* of each outcome */
#define FEW_NOTES 6
#define FEW_KINDS 20

typedef struct
{
  char *into, *output, *epoch, *start, *radius, *encoding, *max_floor;
  GStrv only_kinds, without_kinds;
  gboolean as_json, is_verbose;
  SkeinImportOptions options;
  SkeinImportFilter filter;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  char *texts[] = { arguments->into,   arguments->output,   arguments->epoch,    arguments->start,
                    arguments->radius, arguments->encoding, arguments->max_floor };

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++)
    g_free (texts[k]);
  g_strfreev (arguments->only_kinds);
  g_strfreev (arguments->without_kinds);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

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
      N_ ("The radius of traffic whose file gives none"), N_ ("METRES") },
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
      N_ ("Name everything that a remark applies to") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &arguments->as_json, N_ ("Print the report as JSON") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("SOURCE [--into FILE] -o OUT"),
      _ ("Imports a file, which is recognised by its content:\n"
         "  zones       ED-269, ED-318, GeoJSON, KML, KMZ, Shapefile, GeoPackage, OpenAir, fences\n"
         "  ports       CSV, point features, rally points\n"
         "  operations  CSV; “skein-cli template” writes one to fill in\n"
         "  traffic     a Skein plan, a KML track, or a .plan or WPL mission with --start"),
      entries);

  if (!skein_cli_parse (context, argc, argv, source, error))
    return FALSE;
  options->epoch = arguments->epoch;
  options->start = arguments->start;
  options->encoding = arguments->encoding;
  arguments->filter =
      (SkeinImportFilter){ .only_kinds = (const char *const *)arguments->only_kinds,
                           .without_kinds = (const char *const *)arguments->without_kinds };
  return skein_cli_parse_number ("--radius", arguments->radius, SKEIN_MIN_RADIUS_M,
                                 SKEIN_MAX_RADIUS_M, &options->radius_m, error)
         && skein_cli_parse_number ("--max-floor", arguments->max_floor, 1, SKEIN_MAX_HEIGHT_M,
                                    &arguments->filter.max_floor_m, error);
}

static void
put_texts (SkeinJsonWriter *writer, const char *name, const GPtrArray *texts)
{
  skein_json_put_strings (writer, name, (const char *const *)texts->pdata, texts->len);
}

static void
print_json (const SkeinImport *import, const SkeinImportFilter *filter, const GArray *groups)
{
  static const char *const outcomes[] = { "taken", "repaired", "skipped" };
  SkeinImportCounts counts = skein_import_count (import, filter);
  g_auto (GStrv) kinds = skein_import_dup_kinds (import);
  SkeinJsonWriter *writer = skein_json_writer_new ();

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "format", import->format);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    skein_json_put_number (writer, skein_list_names[kind], counts.taken[kind]);
  skein_json_put_number (writer, "repaired", counts.repaired);
  skein_json_put_number (writer, "skipped", counts.skipped);
  skein_json_put_strings (writer, "kinds", (const char *const *)kinds, g_strv_length (kinds));
  put_texts (writer, "warnings", import->warnings);
  put_texts (writer, "notes", import->notes);
  skein_json_begin_array (writer, "remarks", SKEIN_JSON_INLINE);
  for (guint k = 0; k < groups->len; k++)
    {
      const SkeinImportGroup *group = &g_array_index (groups, SkeinImportGroup, k);

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "outcome", outcomes[group->outcome]);
      skein_json_put_string (writer, "remark", group->remark);
      put_texts (writer, "items", group->titles);
      if (group->is_varied)
        put_texts (writer, "details", group->remarks);
      skein_json_end (writer);
    }
  skein_cli_print_json (writer);
}

static char *
dup_few (char *const *texts, guint count, guint max)
{
  GString *list = g_string_new (NULL);

  for (guint k = 0; k < MIN (count, max); k++)
    g_string_append_printf (list, "%s%s", k > 0 ? ", " : "", texts[k]);
  return g_string_free (g_string_append (list, count > max ? ", …" : ""), FALSE);
}

static void
print_group (const SkeinImportGroup *group, gboolean is_verbose)
{
  static const char *const headings[][2] = {
    { N_ ("Taken (%u): %s"), N_ ("Taken (%u), as the first: %s") },
    { N_ ("Repaired (%u): %s"), N_ ("Repaired (%u), as the first: %s") },
    { N_ ("Skipped (%u): %s"), N_ ("Skipped (%u), as the first: %s") },
  };
  g_autofree char *few = dup_few ((char **)group->titles->pdata, group->titles->len, FEW_TITLES);

  skein_cli_say (_ (headings[group->outcome][group->is_varied]), group->titles->len, group->remark);
  if (!is_verbose)
    skein_cli_say ("    %s", few);
  for (guint k = 0; is_verbose && k < group->titles->len; k++)
    if (group->is_varied)
      skein_cli_say ("    %s: %s", (char *)group->titles->pdata[k],
                     (char *)group->remarks->pdata[k]);
    else
      skein_cli_say ("    %s", (char *)group->titles->pdata[k]);
}

static void
print_remarks (const SkeinImport *import, const GArray *groups, gboolean is_verbose)
{
  guint n_groups[SKEIN_IMPORT_SKIPPED + 1] = { 0 }, n_hidden = 0;
  gboolean has_more_titles = FALSE;

  for (guint k = 0; k < groups->len; k++)
    {
      const SkeinImportGroup *group = &g_array_index (groups, SkeinImportGroup, k);

      n_groups[group->outcome]++;
      if (group->titles->len > FEW_TITLES || group->is_varied)
        has_more_titles = TRUE;
      /* Why something is missing is always told. */
      if (is_verbose || n_groups[group->outcome] <= FEW_GROUPS
          || group->outcome == SKEIN_IMPORT_SKIPPED)
        print_group (group, is_verbose);
      else
        n_hidden++;
    }
  for (guint k = 0; k < import->notes->len; k++)
    if (is_verbose || k < FEW_NOTES)
      skein_cli_say ("%s", (char *)import->notes->pdata[k]);
    else
      n_hidden++;
  if (n_hidden > 0)
    skein_cli_say (g_dngettext (GETTEXT_PACKAGE,
                                "--verbose shows %u more remark, and names every item.",
                                "--verbose shows %u more remarks, and names every item.", n_hidden),
                   n_hidden);
  else if (has_more_titles && !is_verbose)
    skein_cli_say (_ ("--verbose names every item."));
}

static void
report (const SkeinImport *import, const SkeinScenario *scenario, const Arguments *arguments)
{
  g_autoptr (GArray) groups = skein_import_group_remarks (import, &arguments->filter);
  g_autofree char *summary = skein_import_dup_summary (import, &arguments->filter), *list = NULL;
  g_auto (GStrv) kinds = skein_import_dup_kinds (import);

  if (arguments->as_json)
    {
      print_json (import, &arguments->filter, groups);
      return;
    }
  print_remarks (import, groups, arguments->is_verbose);
  list = dup_few (kinds, g_strv_length (kinds), arguments->is_verbose ? G_MAXUINT : FEW_KINDS);
  if (g_strv_length (kinds) > 1 || arguments->only_kinds != NULL)
    skein_cli_say (_ ("Kinds in the file: %s."), list);
  if (import->wants_start)
    skein_cli_say (_ ("Give the mission’s start time with --start."));
  if (import->wants_epoch)
    skein_cli_say (_ ("Give the time of second 0 with --epoch."));
  if (scenario->plan_outdated)
    skein_cli_say (_ ("The document’s plan is now out of date; plan it again."));
  skein_cli_say ("%s: %s", import->format, summary);
  for (guint k = 0; k < import->warnings->len; k++)
    skein_cli_say (_ ("WARNING: %s"), (char *)import->warnings->pdata[k]);
}

/* The importer knows what is missing, but not the flag that gives it. */
static SkeinExit
fail_with_hint (GError **error)
{
  GError *cause = *error;
  char *message;

  if (cause->domain != SKEIN_IMPORT_ERROR)
    return SKEIN_EXIT_FAILED;
  message = g_strjoin (" ", cause->message,
                       cause->code == SKEIN_IMPORT_ERROR_NEEDS_START
                           ? _ ("Give the mission’s start time with --start.")
                           : _ ("Give the time of second 0 with --epoch."),
                       NULL);
  g_free (cause->message);
  cause->message = message;
  return SKEIN_EXIT_FAILED;
}

static gboolean
load_unless_null (const char *name, SkeinScenario **scenario, GError **error)
{
  g_autoptr (GFile) file = name != NULL ? skein_cli_input (name) : NULL;

  *scenario = file != NULL ? skein_document_load (file, skein_cli_get_cancellable (), error) : NULL;
  return file == NULL || *scenario != NULL;
}

SkeinExit
skein_cli_import (int argc, char **argv, GError **error)
{
  g_auto (Arguments) arguments = { .into = NULL };
  GCancellable *cancellable = skein_cli_get_cancellable ();
  g_autoptr (GFile) source = NULL, output = NULL;
  g_autoptr (SkeinScenario) into = NULL, scenario = NULL;
  g_autoptr (SkeinImport) import = NULL;

  if (!parse (&arguments, argc, argv, &source, error))
    return SKEIN_EXIT_FAILED;
  output = skein_cli_output (arguments.output, error);
  if (output == NULL || !skein_cli_check_distinct (source, output, error)
      || !load_unless_null (arguments.into, &into, error))
    return SKEIN_EXIT_FAILED;
  import = skein_import_read (source, into, &arguments.options, cancellable, error);
  if (import == NULL)
    return fail_with_hint (error);
  scenario = skein_import_apply (import, into, &arguments.filter);
  if (!skein_cli_save (scenario, output, error))
    return SKEIN_EXIT_FAILED;
  report (import, scenario, &arguments);
  return SKEIN_EXIT_CLEAN;
}
