/* The columns, and the edits that work on many rows. A cell is read and checked by its field, just
 * as in the inspector. */

#include "config.h"

#include "app/table/skein-sheet.h"

#include "app/editor/skein-edits.h"
#include "app/editor/skein-locks.h"
#include "app/table/skein-clip.h"
#include "base/skein-error.h"
#include "base/skein-limits.h"
#include "formats/import/skein-import.h"
#include "formats/io/skein-csv.h"
#include "formats/io/skein-stop-text.h"

#include <glib/gi18n-lib.h>

enum
{
  COLUMN_NAME,
  COLUMN_DEPARTS,
  COLUMN_FROM,
  COLUMN_TO,
  COLUMN_STOPS,
  COLUMN_ID = SKEIN_N_SHEET_COLUMNS - 1,
  NO_COLUMN,
};

/* The labels of the inspector's fields. */
static const char *const labels[SKEIN_N_SHEET_COLUMNS] = {
  "Name",    "Departs",  "From",     "To",    "Stops",   "Aircraft", "Drone",
  "Permits", "May wait", "Priority", "Floor", "Ceiling", "Id",
};

static char *
get_stops (const SkeinTarget *target)
{
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (target->object, &n_stops);

  return skein_stops_format (stops, n_stops);
}

static gboolean
set_stops (const SkeinTarget *target, const char *text, GError **error)
{
  g_autoptr (GArray) stops = skein_stops_scan (text);
  gboolean is_valid = stops != NULL;

  for (guint k = 0; is_valid && k < stops->len; k++)
    is_valid = fabs (g_array_index (stops, SkeinStop, k).position.lat) <= 90
               && fabs (g_array_index (stops, SkeinStop, k).position.lon) <= 180;
  if (!is_valid)
    return skein_fail (
        error, SKEIN_ERROR_INVALID,
        _ ("Enter each stop’s latitude and longitude, and the seconds if it hovers there, as in “47.37 8.54; 47.38 8.55 30”."));
  if (stops->len > SKEIN_MAX_STOPS)
    return skein_fail (error, SKEIN_ERROR_LIMIT, _ ("An operation can have at most %d stops."),
                       SKEIN_MAX_STOPS);
  skein_operation_set_stops (target->object, (const SkeinStop *)stops->data, stops->len);
  return TRUE;
}

static const SkeinField stops_field = {
  N_ ("Stops"),
  N_ ("Latitude and longitude, and for a hover its seconds and perhaps its height in metres; with semicolons between stops"),
  get_stops,
  set_stops,
  .blank = N_ ("None"),
};

gboolean
skein_sheet_has_column (const SkeinScenario *scenario, guint column)
{
  return column != SKEIN_SHEET_DRONE_COLUMN || scenario->drones->len > 0;
}

const SkeinField *
skein_sheet_get_field (guint column)
{
  const SkeinField *field = skein_fields_get (SKEIN_ITEM_OPERATION);

  g_return_val_if_fail (column < SKEIN_N_SHEET_COLUMNS, field);

  if (column == COLUMN_STOPS)
    return &stops_field;
  while (!g_str_equal (field->label, labels[column]))
    field++;
  return field;
}

char *
skein_sheet_dup_title (guint column)
{
  const SkeinField *field = skein_sheet_get_field (column);
  const char *unit = skein_unit_get_symbol (field->unit);

  return unit[0] != '\0' ? g_strdup_printf ("%s (%s)", _ (field->label), unit)
                         : g_strdup (_ (field->label));
}

char *
skein_sheet_dup_cell (const SkeinScenario *scenario, const SkeinItem *operation, guint column)
{
  const SkeinField *field = skein_sheet_get_field (column);

  return field->get (&(SkeinTarget){ field, (SkeinScenario *)scenario, (gpointer)operation });
}

gboolean
skein_sheet_get_number (const SkeinItem *operation, guint column, double *number)
{
  const SkeinField *field = skein_sheet_get_field (column);

  if (column != COLUMN_DEPARTS && field->min == field->max)
    return FALSE;
  *number = G_STRUCT_MEMBER (double, operation, field->offset);
  if (isnan (*number))
    *number = -INFINITY;
  return TRUE;
}

/* Takes @cell. An apostrophe keeps a spreadsheet from running it as a formula. */
static void
append_cell (GString *text, char *cell, gboolean is_text)
{
  g_autoptr (GString) quoted = g_string_new (cell);

  if (is_text && cell[0] != '\0' && strchr ("=+-@", cell[0]) != NULL)
    g_string_prepend_c (quoted, '\'');
  if (strpbrk (cell, "\t\r\n\"") != NULL)
    {
      g_string_replace (quoted, "\"", "\"\"", 0);
      g_string_append_c (g_string_prepend_c (quoted, '"'), '"');
    }
  g_string_append_c (g_string_append (text, quoted->str), '\t');
  g_free (cell);
}

char *
skein_sheet_format (const SkeinScenario *scenario, const GPtrArray *operations)
{
  GString *text = g_string_new (NULL);
  double unused;

  for (guint column = 0; column < SKEIN_N_SHEET_COLUMNS; column++)
    if (skein_sheet_has_column (scenario, column))
      append_cell (text, skein_sheet_dup_title (column), TRUE);
  text->str[text->len - 1] = '\n';
  for (guint k = 0; k < operations->len; k++)
    {
      for (guint column = 0; column < SKEIN_N_SHEET_COLUMNS; column++)
        if (skein_sheet_has_column (scenario, column))
          append_cell (text, skein_sheet_dup_cell (scenario, operations->pdata[k], column),
                       !skein_sheet_get_number (operations->pdata[k], column, &unused));
      text->str[text->len - 1] = '\n';
    }
  return g_string_free (text, FALSE);
}

typedef struct
{
  SkeinScenario *scenario;
  GArray *columns;    /* of guint: where each cell of a line goes; may be NO_COLUMN */
  GHashTable *places; /* from an operation's id to one more than its index */
  SkeinNamer namer;
  GPtrArray *pasted;
} Paste;

static guint
find_column (const char *title)
{
  g_autofree char *folded = g_utf8_casefold (title, -1);

  for (guint column = 0; column < SKEIN_N_SHEET_COLUMNS; column++)
    {
      g_autofree char *whole = skein_sheet_dup_title (column);
      g_autofree char *long_form = g_utf8_casefold (whole, -1);
      g_autofree char *short_form = g_utf8_casefold (_ (skein_sheet_get_field (column)->label), -1);

      if (g_str_equal (folded, long_form) || g_str_equal (folded, short_form))
        return column;
    }
  return NO_COLUMN;
}

/* The columns under @cells, or NULL unless each is one of the table's titles, or empty. */
static GArray *
read_titles (const GPtrArray *cells)
{
  g_autoptr (GArray) columns = g_array_new (FALSE, FALSE, sizeof (guint));
  gboolean has_title = FALSE;

  for (guint k = 0; k < cells->len; k++)
    {
      guint column = find_column (cells->pdata[k]);

      if (column == NO_COLUMN && ((const char *)cells->pdata[k])[0] != '\0')
        return NULL;
      has_title |= column != NO_COLUMN;
      g_array_append_val (columns, column);
    }
  return has_title ? g_steal_pointer (&columns) : NULL;
}

/* The line's cell for @column, or NULL if it has none. */
static const char *
get_cell (const Paste *paste, const GPtrArray *cells, guint column)
{
  for (guint k = 0; k < MIN (cells->len, paste->columns->len); k++)
    if (g_array_index (paste->columns, guint, k) == column)
      return cells->pdata[k];
  return NULL;
}

static gboolean
is_empty (const char *cell)
{
  return cell == NULL || cell[0] == '\0';
}

/* A new operation flies as the last one does, unless its line says otherwise. */
static SkeinItem *
add_operation (Paste *paste, const GPtrArray *cells, GError **error)
{
  SkeinOperation *operation;

  if (is_empty (get_cell (paste, cells, COLUMN_FROM))
      || is_empty (get_cell (paste, cells, COLUMN_TO)))
    {
      skein_fail (error, SKEIN_ERROR_INVALID, _ ("A new operation needs “From” and “To”."));
      return NULL;
    }
  operation = skein_operation_new (NULL);
  skein_namer_name (&paste->namer, operation);
  operation->aircraft = g_strdup (skein_edit_find_usual_type (paste->scenario));
  skein_scenario_add (paste->scenario, operation);
  return &operation->item;
}

/* A cell that says what is there already is left alone, and so keeps the digits that it hides. */
static gboolean
set_cell (const Paste *paste,
          SkeinItem *operation,
          guint column,
          const char *cell,
          gboolean is_locked,
          GError **error)
{
  const SkeinField *field = skein_sheet_get_field (column);
  g_autofree char *former = skein_sheet_dup_cell (paste->scenario, operation, column);

  if (cell == NULL || g_str_equal (cell, former) || (cell[0] == '\0' && field->blank == NULL))
    return TRUE;
  if (is_locked && (field->flags & SKEIN_FIELD_UNLOCKED) == 0)
    skein_fail (error, SKEIN_ERROR_INVALID, _ ("The flight of “%s” is locked."),
                skein_item_get_title (operation));
  else if (skein_field_set (field, paste->scenario, operation, cell, error))
    return TRUE;
  g_prefix_error (error, "%s: ", _ (field->label));
  return FALSE;
}

/* Into the operation with that @id, or into a new one if there is none. */
static gboolean
paste_line (Paste *paste, const GPtrArray *cells, const char *id, GError **error)
{
  guint place = id != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (paste->places, id)) : 0;
  SkeinItem *operation =
      place > 0 ? skein_scenario_edit (paste->scenario, SKEIN_ITEM_OPERATION, place - 1)
                : add_operation (paste, cells, error);
  gboolean is_locked = place > 0 && skein_locks_hold (paste->scenario, operation);

  if (operation == NULL)
    return FALSE;
  for (guint column = 0; column < SKEIN_N_SHEET_COLUMNS; column++)
    if (!set_cell (paste, operation, column, get_cell (paste, cells, column), is_locked, error))
      return FALSE;
  /* A second line with this id is then refused, as one that is in use. */
  if (place > 0)
    g_hash_table_remove (paste->places, id);
  g_hash_table_add (paste->namer.taken, operation->id);
  g_ptr_array_add (paste->pasted, operation);
  return TRUE;
}

static gboolean
is_blank (const GPtrArray *cells)
{
  for (guint k = 0; k < cells->len; k++)
    if (!is_empty (cells->pdata[k]))
      return FALSE;
  return TRUE;
}

static gboolean
check_width (const Paste *paste, const GPtrArray *cells, GError **error)
{
  for (guint k = paste->columns->len; k < cells->len; k++)
    if (!is_empty (cells->pdata[k]))
      return skein_fail (error, SKEIN_ERROR_INVALID,
                         _ ("It has more cells than there are columns for."));
  return TRUE;
}

/* With NULL @rows, each line says by its id where it goes. */
static gboolean
paste_lines (Paste *paste, SkeinCsvReader *reader, const GPtrArray *rows, GError **error)
{
  for (guint k = 0;; k++)
    {
      g_autoptr (GPtrArray) cells = skein_csv_read_row (reader);
      const char *id;

      if (cells == NULL)
        return paste->pasted->len > 0
               || skein_fail (error, SKEIN_ERROR_INVALID, _ ("There is nothing to paste."));
      if (is_blank (cells))
        continue;
      if (rows == NULL)
        id = get_cell (paste, cells, COLUMN_ID);
      else
        id = k < rows->len ? ((const SkeinItem *)rows->pdata[k])->id : NULL;
      if (!check_width (paste, cells, error) || !paste_line (paste, cells, id, error))
        {
          g_prefix_error (error, _ ("Line %u. "), reader->line);
          return FALSE;
        }
    }
}

/* Takes @columns. */
static GPtrArray *
paste_cells (SkeinScenario *scenario,
             SkeinCsvReader *reader,
             GArray *columns,
             const GPtrArray *rows,
             GError **error)
{
  /* The tables borrow the ids of operations that are replaced on the way. */
  g_autoptr (SkeinScenario) before = skein_scenario_copy (scenario);
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) pasted = g_ptr_array_new ();
  Paste paste = { scenario, columns, places, skein_namer_for (before, SKEIN_ITEM_OPERATION),
                  pasted };
  gboolean is_pasted;

  for (guint k = 0; k < before->operations->len; k++)
    g_hash_table_insert (places, ((SkeinItem *)before->operations->pdata[k])->id,
                         GUINT_TO_POINTER (k + 1));
  is_pasted = paste_lines (&paste, reader, rows, error);
  skein_namer_clear (&paste.namer);
  g_array_unref (columns);
  return is_pasted ? g_steal_pointer (&pasted) : NULL;
}

/* Titles are words, and a row of operations has a time or a position in it. */
static gboolean
may_be_titles (const GPtrArray *cells)
{
  for (guint k = 0; k < cells->len; k++)
    if (g_ascii_isdigit (((const char *)cells->pdata[k])[0]))
      return FALSE;
  return cells->len > 1;
}

/* NULL without an error if an import finds no operations in @text. */
static GPtrArray *
paste_as_import (SkeinScenario *scenario, const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  SkeinImportOptions options = { .aircraft = skein_edit_find_usual_type (scenario) };
  g_autoptr (SkeinImport) import =
      skein_import_parse (bytes, _ ("The clipboard"), scenario, &options, NULL);
  g_autoptr (SkeinScenario) clip = skein_scenario_new ();

  if (import == NULL || skein_import_count (import, NULL).taken[SKEIN_ITEM_OPERATION] == 0)
    return NULL;
  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];

      if (entry->item == NULL)
        {
          skein_fail (error, SKEIN_ERROR_INVALID, "%s: %s", entry->title,
                      entry->remarks->len > 0
                          ? (const char *)entry->remarks->pdata[entry->remarks->len - 1]
                          : "");
          return NULL;
        }
      skein_scenario_add (clip, skein_item_ref (entry->item));
    }
  clip->epoch = g_strdup (import->epoch);
  return skein_clip_paste (clip, scenario, error);
}

GPtrArray *
skein_sheet_paste (SkeinScenario *scenario,
                   const char *text,
                   const GPtrArray *rows,
                   guint column,
                   GError **error)
{
  g_autoptr (GString) lines = g_string_new (text);
  g_autoptr (GPtrArray) first = NULL, imported = NULL;
  g_autoptr (GError) refusal = NULL;
  SkeinCsvReader start, reader;
  GArray *columns;

  g_string_replace (lines, "\r\n", "\n", 0);
  g_string_append_c (lines, '\n');
  start = reader = (SkeinCsvReader){ .at = lines->str, .separator = '\t', .next_line = 1 };
  first = skein_csv_read_row (&reader);
  if (first != NULL && (columns = read_titles (first)) != NULL)
    return paste_cells (scenario, &reader, columns, NULL, error);
  if (first != NULL && may_be_titles (first))
    imported = paste_as_import (scenario, text, &refusal);
  if (imported != NULL)
    return g_steal_pointer (&imported);
  if (refusal != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&refusal));
      return NULL;
    }

  columns = g_array_new (FALSE, FALSE, sizeof (guint));
  for (; column < SKEIN_N_SHEET_COLUMNS; column++)
    if (skein_sheet_has_column (scenario, column))
      g_array_append_val (columns, column);
  return paste_cells (scenario, &start, columns, rows, error);
}

GPtrArray *
skein_sheet_repeat (SkeinScenario *scenario,
                    const GPtrArray *operations,
                    double interval_s,
                    guint count,
                    GError **error)
{
  g_auto (SkeinNamer) namer = skein_namer_for (scenario, SKEIN_ITEM_OPERATION);
  g_autoptr (GPtrArray) repeats = g_ptr_array_new ();

  if (scenario->operations->len + (guint64)count * operations->len > SKEIN_MAX_ITEMS)
    {
      skein_fail (error, SKEIN_ERROR_LIMIT,
                  _ ("The scenario would have more items than a file can hold."));
      return NULL;
    }
  for (guint number = 1; number <= count; number++)
    for (guint k = 0; k < operations->len; k++)
      {
        SkeinOperation *repeat = skein_item_copy (operations->pdata[k]);

        skein_scenario_add (scenario, repeat);
        skein_namer_name (&namer, repeat);
        g_clear_pointer (&repeat->item.layer, g_free);
        g_free (repeat->item.name);
        repeat->item.name =
            g_strdup_printf ("%s (%u)", skein_item_get_title (operations->pdata[k]), number + 1);
        repeat->is_ferry = FALSE;
        repeat->depart_s += number * interval_s;
        g_ptr_array_add (repeats, repeat);
        if (repeat->depart_s > SKEIN_MAX_TIME_S)
          {
            skein_fail (error, SKEIN_ERROR_LIMIT, _ ("That is too far from the scenario’s start."));
            return NULL;
          }
      }
  return g_steal_pointer (&repeats);
}
