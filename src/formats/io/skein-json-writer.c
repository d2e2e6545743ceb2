/* Appends JSON to a string as it is described, with no tree in between, and formats numbers for all
 * of Skein's files. json-glib's generator needs the whole tree in memory, and writes some doubles
 * as invalid JSON. */

#include "formats/io/skein-json-writer.h"

#include "base/skein-limits.h"

#include <math.h>

#define FAST_DECIMALS 7
#define FAST_SCALE 10000000
#define FAST_LIMIT 9e11

typedef struct
{
  char closer;
  SkeinJsonLayout layout;
  gboolean has_children;
} Level;

struct _SkeinJsonWriter
{
  GString *text;
  Level levels[SKEIN_MAX_NESTING]; /* the first stands for the file */
  guint depth, indent;
  gboolean break_next;
};

/* Writes @units of 1e-7 backwards from @end, and returns the start. */
static char *
format_fixed (char *end, gint64 units)
{
  guint64 whole = ABS (units) / FAST_SCALE;
  guint fraction = ABS (units) % FAST_SCALE, decimals = FAST_DECIMALS;

  if (fraction != 0)
    {
      for (; fraction % 10 == 0; decimals--)
        fraction /= 10;
      for (; decimals > 0; decimals--, fraction /= 10)
        *--end = '0' + fraction % 10;
      *--end = '.';
    }
  do
    *--end = '0' + whole % 10;
  while ((whole /= 10) > 0);
  if (units < 0)
    *--end = '-';
  return end;
}

const char *
skein_number_format (char buffer[SKEIN_NUMBER_SIZE], double value)
{
  static const char *const formats[] = { "%.15g", "%.16g", "%.17g" };
  /* Nearly all that Skein writes is rounded to a few decimals, for which printf is slow. */
  gint64 units = fabs (value) < FAST_LIMIT ? llround (value * FAST_SCALE) : 0;

  if (ABS (units) < G_GINT64_CONSTANT (1000000000000000) && (double)units / FAST_SCALE == value)
    {
      char *end = buffer + SKEIN_NUMBER_SIZE, *start = format_fixed (end, units);

      memmove (buffer, start, end - start);
      buffer[end - start] = '\0';
      return buffer;
    }
  for (guint k = 0; k < G_N_ELEMENTS (formats); k++)
    if (g_ascii_strtod (g_ascii_formatd (buffer, SKEIN_NUMBER_SIZE, formats[k], value), NULL)
        == value)
      break;
  return buffer;
}

void
skein_number_append (GString *text, double value)
{
  char buffer[SKEIN_NUMBER_SIZE];

  g_string_append (text, skein_number_format (buffer, value));
}

double
skein_number_round (double value, guint decimals)
{
  static const double scales[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9 };

  g_return_val_if_fail (decimals < G_N_ELEMENTS (scales), value);

  return round (value * scales[decimals]) / scales[decimals];
}

SkeinJsonWriter *
skein_json_writer_new (void)
{
  SkeinJsonWriter *writer = g_new0 (SkeinJsonWriter, 1);

  writer->text = g_string_new (NULL);
  return writer;
}

GBytes *
skein_json_writer_finish (SkeinJsonWriter *writer)
{
  GString *text = writer->text;

  while (writer->depth > 0)
    skein_json_end (writer);
  g_free (writer);
  return g_string_free_to_bytes (g_string_append_c (text, '\n'));
}

static void
append_quoted (GString *out, const char *text)
{
  g_string_append_c (out, '"');
  for (const char *c = text; *c != '\0'; c++)
    if (*c == '\n')
      g_string_append (out, "\\n");
    else if ((guchar)*c < ' ')
      g_string_append_printf (out, "\\u%04x", *c);
    else
      {
        if (*c == '"' || *c == '\\')
          g_string_append_c (out, '\\');
        g_string_append_c (out, *c);
      }
  g_string_append_c (out, '"');
}

static void
start_line (GString *text, guint indent)
{
  g_string_append_c (text, '\n');
  for (guint k = 0; k < 2 * indent; k++)
    g_string_append_c (text, ' ');
}

static void
start_value (SkeinJsonWriter *writer, const char *name)
{
  Level *level = &writer->levels[writer->depth];

  if (level->has_children)
    g_string_append_c (writer->text, ',');
  if (level->layout == SKEIN_JSON_LINES || writer->break_next)
    start_line (writer->text, writer->indent + writer->break_next);
  else if (level->has_children && level->closer == '}')
    g_string_append_c (writer->text, ' ');
  level->has_children = TRUE;
  writer->break_next = FALSE;
  if (name != NULL)
    {
      append_quoted (writer->text, name);
      g_string_append_c (writer->text, ':');
      g_string_append_c (writer->text, ' ');
    }
}

static void
begin (SkeinJsonWriter *writer, const char *name, const char *brackets, SkeinJsonLayout layout)
{
  g_assert (writer->depth + 1 < G_N_ELEMENTS (writer->levels));

  start_value (writer, name);
  g_string_append_c (writer->text, brackets[0]);
  writer->levels[++writer->depth] = (Level){ .closer = brackets[1], .layout = layout };
  if (layout == SKEIN_JSON_LINES)
    writer->indent++;
}

void
skein_json_begin_object (SkeinJsonWriter *writer, const char *name, SkeinJsonLayout layout)
{
  begin (writer, name, "{}", layout);
}

void
skein_json_begin_array (SkeinJsonWriter *writer, const char *name, SkeinJsonLayout layout)
{
  begin (writer, name, "[]", layout);
}

void
skein_json_end (SkeinJsonWriter *writer)
{
  const Level *level = &writer->levels[writer->depth];

  g_return_if_fail (writer->depth > 0);

  writer->depth--;
  if (level->layout == SKEIN_JSON_LINES)
    writer->indent--;
  if (level->layout == SKEIN_JSON_LINES && level->has_children)
    start_line (writer->text, writer->indent);
  g_string_append_c (writer->text, level->closer);
}

void
skein_json_break_line (SkeinJsonWriter *writer)
{
  writer->break_next = TRUE;
}

void
skein_json_put_string (SkeinJsonWriter *writer, const char *name, const char *text)
{
  if (text == NULL)
    return;
  start_value (writer, name);
  append_quoted (writer->text, text);
}

void
skein_json_put_raw (SkeinJsonWriter *writer, const char *name, const char *raw)
{
  if (raw == NULL)
    return;
  start_value (writer, name);
  g_string_append (writer->text, raw);
}

void
skein_json_put_number (SkeinJsonWriter *writer, const char *name, double value)
{
  char buffer[SKEIN_NUMBER_SIZE];

  skein_json_put_raw (writer, name,
                      isfinite (value) ? skein_number_format (buffer, value) : "null");
}

void
skein_json_put_numbers (SkeinJsonWriter *writer,
                        const char *name,
                        const double *values,
                        guint count)
{
  skein_json_begin_array (writer, name, SKEIN_JSON_INLINE);
  for (guint k = 0; k < count; k++)
    skein_json_put_number (writer, NULL, values[k]);
  skein_json_end (writer);
}

void
skein_json_put_position (SkeinJsonWriter *writer, const char *name, SkeinLonLat position)
{
  skein_json_put_numbers (writer, name, (double[]){ position.lon, position.lat }, 2);
}

void
skein_json_put_boolean (SkeinJsonWriter *writer, const char *name, gboolean value)
{
  skein_json_put_raw (writer, name, value ? "true" : "false");
}

void
skein_json_put_strings (SkeinJsonWriter *writer,
                        const char *name,
                        const char *const *texts,
                        guint count)
{
  skein_json_begin_array (writer, name, SKEIN_JSON_INLINE);
  for (guint k = 0; k < count; k++)
    skein_json_put_string (writer, NULL, texts[k]);
  skein_json_end (writer);
}
