/* The report groups like remarks and fits on a screen, unless it is verbose. It ends with what must
 * not be overlooked, since a terminal shows its last lines. */

#include "config.h"

#include "cli/skein-cli-import.h"

#include "cli/skein-cli.h"
#include "formats/document/skein-document-private.h"

#include <glib/gi18n-lib.h>

#define FEW_TITLES 3
#define FEW_GROUPS 4 /* of each outcome */
#define FEW_NOTES 6
#define FEW_KINDS 20

static void
put_texts (SkeinJsonWriter *writer, const char *name, const GPtrArray *texts)
{
  skein_json_put_strings (writer, name, (const char *const *)texts->pdata, texts->len);
}

static void
put_columns (SkeinJsonWriter *writer, const SkeinImportForm *form)
{
  skein_json_begin_array (writer, "columns", SKEIN_JSON_INLINE);
  for (guint k = 0; k < form->columns->len; k++)
    {
      const SkeinImportColumn *column = form->columns->pdata[k];

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "name", column->name);
      skein_json_put_string (writer, "role", skein_role_get_info (column->meaning.role)->name);
      skein_json_put_string (writer, "unit", column->meaning.unit);
      skein_json_put_string (writer, "reference", column->meaning.reference);
      put_texts (writer, "samples", column->samples);
      skein_json_end (writer);
    }
  skein_json_end (writer);
}

static void
print_json (const SkeinCliImport *run, const GArray *groups)
{
  const SkeinImport *import = run->import;
  static const char *const outcomes[] = { "taken", "repaired", "skipped" };
  SkeinImportCounts counts = skein_import_count (import, run->filter);
  g_auto (GStrv) kinds = skein_import_dup_kinds (import);
  SkeinJsonWriter *writer = skein_json_writer_new ();

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "format", import->format);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    skein_json_put_number (writer, skein_list_names[kind], counts.taken[kind]);
  skein_json_put_number (writer, "repaired", counts.repaired);
  skein_json_put_number (writer, "skipped", counts.skipped);
  skein_json_put_strings (writer, "kinds", (const char *const *)kinds, g_strv_length (kinds));
  skein_json_put_number (writer, "buildings_without_height", run->form->n_buildings_without_height);
  skein_json_put_number (writer, "obstacles_without_height", run->form->n_obstacles_without_height);
  put_columns (writer, run->form);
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

/* The importer knows what is missing, but not the flags that give it. */
static void
print_hints (const SkeinCliImport *run)
{
  const SkeinImportForm *form = run->form;

  if (run->import->wants_start)
    skein_cli_say (_ ("Give the mission’s start time with --start."));
  if (run->import->wants_epoch)
    skein_cli_say (_ ("Give the time of second 0 with --epoch."));
  if (form->n_buildings_without_height > 0 && run->options->building_height_m == 0)
    skein_cli_say (_ ("Give the buildings that have no height one with --building-height."));
  if (form->n_obstacles_without_height > 0 && run->options->obstacle_height_m == 0)
    skein_cli_say (_ ("Give the obstacles that have no height one with --obstacle-height."));
  if (form->n_operations_without_type > 0 && run->options->aircraft == NULL)
    skein_cli_say (_ (
        "Operations without an aircraft type feel no wind and have no margin for timing. Give them one with --aircraft."));
  if (form->wants_columns)
    skein_cli_say (_ ("--columns lists the columns, and --column says what one means."));
  if (form->wants_points)
    skein_cli_say (
        _ ("Say what the points are with --points, and give their radius with --radius."));
}

void
skein_cli_report_import (const SkeinCliImport *run)
{
  const SkeinImport *import = run->import;
  g_autoptr (GArray) groups = skein_import_group_remarks (import, run->filter);
  g_autofree char *summary = skein_import_dup_summary (import, run->filter), *list = NULL;
  g_auto (GStrv) kinds = skein_import_dup_kinds (import);

  if (run->as_json)
    {
      print_json (run, groups);
      return;
    }
  print_remarks (import, groups, run->is_verbose);
  list = dup_few (kinds, g_strv_length (kinds), run->is_verbose ? G_MAXUINT : FEW_KINDS);
  if (g_strv_length (kinds) > 1 || run->filter->only_kinds != NULL)
    skein_cli_say (_ ("Kinds in the file: %s."), list);
  print_hints (run);
  if (run->outdates_plan)
    skein_cli_say (_ ("The document’s plan is now out of date; plan it again."));
  skein_cli_say ("%s: %s", import->format, summary);
  for (guint k = 0; k < import->warnings->len; k++)
    skein_cli_say (_ ("WARNING: %s"), (char *)import->warnings->pdata[k]);
}

void
skein_cli_print_columns (const SkeinImportForm *form, gboolean as_json)
{
  if (as_json)
    {
      SkeinJsonWriter *writer = skein_json_writer_new ();

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      put_columns (writer, form);
      skein_cli_print_json (writer);
      return;
    }
  if (form->columns->len == 0)
    skein_cli_say (_ ("The file has no columns to choose among."));
  for (guint k = 0; k < form->columns->len; k++)
    {
      const SkeinImportColumn *column = form->columns->pdata[k];
      g_autofree char *choice = skein_choice_new (column->name, column->meaning);
      g_autofree char *samples =
          dup_few ((char **)column->samples->pdata, column->samples->len, G_MAXUINT);

      skein_cli_say ("%-32s %s", choice, samples);
    }
}
