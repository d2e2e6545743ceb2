/* Litchi's missions: a CSV file with a waypoint in each row. They become MAVLink's items, of which
 * skein-import-mission.c makes traffic. */

#include "config.h"

#include "formats/import/skein-import-mission.h"

#include "formats/io/skein-csv.h"

#include <glib/gi18n-lib.h>

#define MAX_TITLE_LINES 50
#define N_ACTIONS 15
#define ACTION_WAIT 0
#define ABOVE_GROUND 1

typedef struct
{
  GPtrArray *header;
  const GPtrArray *row;
} Reader;

/* The line of its header, which may lie below a title; or NULL. */
static const char *
find_header (const char *text)
{
  for (guint k = 0; k < MAX_TITLE_LINES && *text != '\0'; k++)
    {
      const char *start = text;
      g_autofree char *line = skein_take_line (&text), *header = g_ascii_strdown (line, -1);

      if (strstr (header, "latitude") != NULL && strstr (header, "curvesize") != NULL)
        return start;
    }
  return NULL;
}

gboolean
skein_is_litchi (const char *text)
{
  return find_header (text) != NULL;
}

/* NAN if there is no such column. */
static double
get_number (const Reader *reader, const char *title)
{
  for (guint k = 0; k < MIN (reader->header->len, reader->row->len); k++)
    if (g_ascii_strcasecmp (reader->header->pdata[k], title) == 0)
      return skein_scan_decimal (reader->row->pdata[k]);
  return NAN;
}

/* Litchi writes the units of its user's choice. */
static double
get_measure (const Reader *reader,
             const char *name,
             const char *const *units,
             SkeinDimension dimension)
{
  for (; *units != NULL; units++)
    {
      g_autofree char *title = g_strdup_printf ("%s(%s)", name, *units);

      if (!isnan (get_number (reader, title)))
        return get_number (reader, title) * skein_scan_unit (*units, dimension);
    }
  return NAN;
}

static double
sum_waits_s (const Reader *reader)
{
  double wait_s = 0;

  for (guint k = 1; k <= N_ACTIONS; k++)
    {
      g_autofree char *type = g_strdup_printf ("actiontype%u", k),
                      *amount = g_strdup_printf ("actionparam%u", k);

      if (get_number (reader, type) == ACTION_WAIT && get_number (reader, amount) > 0)
        wait_s += get_number (reader, amount) / 1000;
    }
  return wait_s;
}

static gboolean
read_waypoint (const Reader *reader, SkeinFeature *feature, GArray *items)
{
  static const char *const lengths[] = { "m", "ft", NULL }, *const speeds[] = { "m/s", "km/h",
                                                                                "mph", NULL };
  double speed_mps = get_measure (reader, "speed", speeds, SKEIN_DIMENSION_SPEED);
  SkeinMavItem item = { .command = SKEIN_MAV_WAYPOINT,
                        .frame = get_number (reader, "altitudemode") == ABOVE_GROUND
                                     ? SKEIN_FRAME_TERRAIN
                                     : SKEIN_FRAME_HOME,
                        .params = { sum_waits_s (reader) },
                        .lat = get_number (reader, "latitude"),
                        .lon = get_number (reader, "longitude"),
                        .altitude_m =
                            get_measure (reader, "altitude", lengths, SKEIN_DIMENSION_LENGTH) };

  g_array_append_val (items, item);
  /* A speed of 0 is the mission's cruising speed, which the file does not hold. */
  skein_mission_add_speed (items, speed_mps);
  if (get_measure (reader, "curvesize", lengths, SKEIN_DIMENSION_LENGTH) > 1)
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("It may round its corners, but the traffic flies straight from waypoint to waypoint."));
  return !isnan (item.lat + item.lon + item.altitude_m);
}

gboolean
skein_read_litchi (SkeinImportContext *context, const char *text, GError **error)
{
  const char *start = find_header (text);
  SkeinCsvReader rows = { .at = start,
                          .separator = start[strcspn (start, ",;\t|")],
                          .next_line = 1 };
  g_autoptr (GPtrArray) header = NULL;
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (SkeinMavItem));
  g_auto (SkeinFeature) feature = skein_mission_describe ();

  for (const char *c = text; c < start; c++)
    if (*c == '\n')
      rows.next_line++;
  header = skein_csv_read_row (&rows);
  context->result->format = "Litchi";
  skein_import_context_expect (context, skein_count_lines (text, NULL), 0);
  while (skein_import_context_goes_on (context))
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&rows);
      g_autofree char *joined = NULL;

      if (row == NULL)
        break;
      g_ptr_array_add (row, NULL);
      joined = g_strjoinv ("", (GStrv)row->pdata);
      g_ptr_array_set_size (row, row->len - 1);
      if (joined[0] != '\0' && !read_waypoint (&(Reader){ header, row }, &feature, items))
        return skein_import_context_fail (
            context, error,
            _ ("Line %u of this Litchi mission lacks a latitude, a longitude or an altitude."),
            rows.line);
    }
  skein_mission_add_from_first_waypoint (context, &feature, items);
  return TRUE;
}
