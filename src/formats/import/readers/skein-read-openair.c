/* OpenAir, versions 1 and 2: one record to a line. AC begins an airspace; AN, AL, AH and AA give
 * its name, floor, ceiling and times; DP adds a corner, DA and DB an arc, and DC a circle, around
 * the centre that the last V X= set. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

typedef struct
{
  SkeinImportContext *context;
  guint line;
  SkeinFeature feature; /* without remarks between airspaces */
  gboolean has_floor;
  gboolean is_terrain; /* records are of a coast or a border, drawn only for orientation */
  GArray *ring;
  GArray *circles; /* of Circle */
  gboolean has_centre, is_anticlockwise;
  SkeinLonLat centre;
} Reader;

typedef struct
{
  SkeinLonLat centre;
  double radius_m;
} Circle;

static void
fail_line (Reader *reader)
{
  skein_feature_remark (&reader->feature, SKEIN_IMPORT_SKIPPED, _ ("Line %u cannot be read."),
                        reader->line);
}

/* Reads a latitude and a longitude, each ending in its letter. Returns what follows. */
static const char *
read_point (Reader *reader, const char *text, SkeinLonLat *point)
{
  double degrees[2];

  for (guint k = 0; k < 2; k++)
    {
      gsize length;
      g_autofree char *angle = NULL;

      text += strspn (text, ", \t");
      length = strcspn (text, k == 0 ? "NSns" : "EWew");
      angle = text[length] != '\0' ? g_strndup (text, ++length) : NULL;
      degrees[k] = skein_scan_angle (angle, k == 0 ? "NS" : "EW");
      text += length;
    }
  if (isnan (degrees[0] + degrees[1]))
    fail_line (reader);
  *point =
      skein_import_context_position (reader->context, &reader->feature, degrees[1], degrees[0]);
  return text;
}

static gboolean
require_centre (Reader *reader)
{
  if (!reader->has_centre)
    skein_feature_remark (&reader->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("The arc or circle on line %u has no centre."), reader->line);
  return reader->has_centre;
}

/* The ends need not be equally far from the centre; the radius then changes evenly. */
static void
add_arc (Reader *reader, SkeinLonLat from, SkeinLonLat to, gboolean is_whole)
{
  double from_m = skein_geodesic_distance_m (reader->centre, from),
         to_m = skein_geodesic_distance_m (reader->centre, to);
  double from_deg = skein_geodesic_bearing_deg (reader->centre, from);
  double sense = reader->is_anticlockwise ? -1 : 1;
  double sweep_deg =
      is_whole
          ? 360
          : fmod (sense * (skein_geodesic_bearing_deg (reader->centre, to) - from_deg) + 720, 360);
  guint steps = skein_arc_count_steps (skein_max (from_m, to_m), sweep_deg);

  if (!skein_import_context_count_points (reader->context, steps)
      || !skein_import_context_expect (reader->context, 0, reader->ring->len + steps))
    return;
  g_array_append_val (reader->ring, from);
  for (guint k = 1; k < steps; k++)
    {
      double share = (double)k / steps;
      SkeinLonLat p = skein_geodesic_step (reader->centre, from_deg + sense * sweep_deg * share,
                                           skein_lerp (from_m, to_m, share));

      p = (SkeinLonLat){ skein_number_round (p.lon, 7), skein_number_round (p.lat, 7) };
      g_array_append_val (reader->ring, p);
    }
  if (!is_whole)
    g_array_append_val (reader->ring, to);
}

static void
read_arc_by_angles (Reader *reader, const char *text)
{
  g_auto (GStrv) fields = g_strsplit (text, ",", 4);
  double values[3] = { NAN, NAN, NAN };

  for (guint k = 0; g_strv_length (fields) == 3 && k < 3; k++)
    values[k] = skein_scan_number (fields[k]);
  if (!(values[0] > 0 && values[0] * SKEIN_NAUTICAL_MILE_M <= SKEIN_MAX_IMPORT_RADIUS_M
        && fabs (values[1]) + fabs (values[2]) <= 4 * 360))
    fail_line (reader);
  else if (require_centre (reader))
    add_arc (reader,
             skein_geodesic_step (reader->centre, values[1], values[0] * SKEIN_NAUTICAL_MILE_M),
             skein_geodesic_step (reader->centre, values[2], values[0] * SKEIN_NAUTICAL_MILE_M),
             fmod (values[2] - values[1], 360) == 0);
}

static void
read_variable (Reader *reader, const char *text)
{
  const char *value = strchr (text, '=');
  char name = g_ascii_toupper (text[0]);

  if (value == NULL || strchr ("DXWZ", name) == NULL)
    {
      fail_line (reader);
      reader->has_centre = FALSE;
    }
  else if (name == 'D')
    {
      char sign = value[1 + strspn (value + 1, " \t")];

      if (sign != '+' && sign != '-')
        fail_line (reader);
      reader->is_anticlockwise = sign == '-';
    }
  else if (name == 'X')
    {
      read_point (reader, value + 1, &reader->centre);
      /* It holds for the next airspaces too. One that cannot be read comes as zeros. */
      reader->has_centre =
          reader->centre.lon != 0 || reader->centre.lat != 0 || reader->feature.problem == NULL;
    }
}

static void
read_limit (Reader *reader, const char *text, gboolean is_ceiling)
{
  SkeinStatedHeight height;
  gboolean is_number =
      skein_scan_height (text, &height) && height.value != 0 && isfinite (height.value);

  if (is_number && height.datum == SKEIN_DATUM_UNSTATED)
    skein_feature_remark (
        &reader->feature, SKEIN_IMPORT_TAKEN,
        _ ("A height without a reference was read as above sea level, as is usual in OpenAir."));
  skein_feature_set_limit (&reader->feature, is_ceiling, text,
                           is_number && height.unit_m == 0 ? "ft" : NULL,
                           is_number && height.datum == SKEIN_DATUM_UNSTATED ? "AMSL" : NULL);
  if (!is_ceiling)
    reader->has_floor = TRUE;
}

static void
read_activation (Reader *reader, const char *text)
{
  g_auto (GStrv) ends = g_strsplit (text, "/", 2);

  if (g_strv_length (ends) < 2)
    {
      reader->feature.is_always_active = TRUE;
      skein_feature_remark (
          &reader->feature, SKEIN_IMPORT_REPAIRED,
          _ ("It is activated by announcement, or its times are unclear; always active is the safer reading."));
      return;
    }
  skein_import_context_add_period (reader->context, &reader->feature,
                                   g_str_equal (g_strstrip (ends[0]), "NONE") ? NULL : ends[0],
                                   g_str_equal (g_strstrip (ends[1]), "NONE") ? NULL : ends[1],
                                   NULL);
}

static void
finish_airspace (Reader *reader)
{
  SkeinFeature *feature = &reader->feature;

  if (feature->remarks == NULL)
    return;
  if (!reader->has_floor || !feature->states_ceiling)
    skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                          _ ("Its floor or ceiling is missing, so it is unlimited that way."));
  if (reader->ring->len > 0 || reader->circles->len == 0)
    {
      GPtrArray *polygon = skein_polygon_new ();

      g_ptr_array_add (polygon, g_array_copy (reader->ring));
      skein_import_context_add_polygon (reader->context, feature, polygon);
    }
  for (guint k = 0; k < reader->circles->len; k++)
    skein_import_context_add_circle (reader->context, feature,
                                     g_array_index (reader->circles, Circle, k).centre,
                                     g_array_index (reader->circles, Circle, k).radius_m);
  skein_feature_clear (feature);
  g_array_set_size (reader->ring, 0);
  g_array_set_size (reader->circles, 0);
  reader->has_floor = reader->is_anticlockwise = FALSE;
}

static void
replace_text (char **old, const char *text)
{
  g_free (*old);
  *old = text[0] != '\0' ? g_strdup (text) : NULL;
}

static void
read_shape (Reader *reader, const char *record, const char *text)
{
  SkeinLonLat from, to;

  if (g_str_equal (record, "DP"))
    {
      read_point (reader, text, &from);
      g_array_append_val (reader->ring, from);
    }
  else if (g_str_equal (record, "DB") && require_centre (reader))
    {
      read_point (reader, read_point (reader, text, &from), &to);
      add_arc (reader, from, to, from.lon == to.lon && from.lat == to.lat);
    }
  else if (g_str_equal (record, "DA"))
    read_arc_by_angles (reader, text);
  else if (g_str_equal (record, "DC") && require_centre (reader))
    {
      Circle circle = { .centre = reader->centre,
                        .radius_m = skein_scan_decimal (text) * SKEIN_NAUTICAL_MILE_M };

      g_array_append_val (reader->circles, circle);
    }
  else if (g_str_equal (record, "DY"))
    skein_feature_remark (
        &reader->feature, SKEIN_IMPORT_SKIPPED,
        _ ("It is an airway, given as a line and a width, which Skein does not read."));
  /* It might have been a corner or a centre, without which the zone would be the wrong shape. */
  else if (record[0] == 'D' || record[0] == 'V')
    {
      fail_line (reader);
      if (record[0] == 'V')
        reader->has_centre = FALSE;
    }
  else if (!skein_text_is_among (record, "AF AG AI AT AX SB SP"))
    skein_feature_remark (&reader->feature, SKEIN_IMPORT_REPAIRED,
                          _ ("Its record “%s” on line %u is unknown, and was passed over."), record,
                          reader->line);
}

/* Without its AC line, an airspace would be lost, or run together with the one before. */
static gboolean
starts_unannounced (const Reader *reader, const char *record)
{
  if (reader->feature.remarks == NULL)
    return skein_text_is_among (record, reader->is_terrain ? "AL AH" : "AN AL AH DP DA DB DC");
  return reader->ring->len + reader->circles->len > 0
         && ((g_str_equal (record, "AN") && reader->feature.name != NULL)
             || (g_str_equal (record, "AL") && reader->has_floor)
             || (g_str_equal (record, "AH") && reader->feature.states_ceiling));
}

static void
read_record (Reader *reader, const char *record, const char *text)
{
  gboolean is_unannounced = starts_unannounced (reader, record);

  if (is_unannounced || skein_text_is_among (record, "AC TO TC"))
    {
      finish_airspace (reader);
      reader->is_terrain = record[0] == 'T';
      if (!reader->is_terrain)
        reader->feature = skein_feature_init (g_strdup_printf (_ ("line %u"), reader->line));
    }
  if (is_unannounced)
    skein_feature_remark (&reader->feature, SKEIN_IMPORT_REPAIRED,
                          _ ("Its first line, AC, is missing."));
  if (reader->feature.remarks == NULL)
    return;
  if (g_str_equal (record, "AC") || (g_str_equal (record, "AY") && !g_str_equal (text, "NONE")))
    replace_text (&reader->feature.kind, text);
  else if (g_str_equal (record, "AN"))
    replace_text (&reader->feature.name, text);
  else if (skein_text_is_among (record, "AL AH"))
    read_limit (reader, text, record[1] == 'H');
  else if (g_str_equal (record, "AA"))
    read_activation (reader, text);
  else if (g_str_equal (record, "V"))
    read_variable (reader, text);
  else if (!g_str_equal (record, "AY"))
    read_shape (reader, record, text);
}

/* Only an asterisk opens a comment by the rules, but files use other marks too. A name may hold
 * those. */
static void
cut_comment (char *line)
{
  char *slashes = strstr (line, "//");

  if (g_ascii_strncasecmp (line, "AN", 2) == 0)
    return;
  if (slashes != NULL)
    *slashes = '\0';
  line[strcspn (line, ";#")] = '\0';
  g_strchomp (line);
}

gboolean
skein_read_openair (SkeinImportContext *context, const char *text, GError **error)
{
  g_autoptr (GArray) ring = skein_ring_new (),
                     circles = g_array_new (FALSE, FALSE, sizeof (Circle));
  Reader reader = { .context = context, .ring = ring, .circles = circles };

  context->result->format = "OpenAir";
  context->has_geodesic_edges = TRUE;
  skein_import_context_expect (context, skein_count_lines (text, "AC"),
                               skein_count_lines (text, "DP"));
  while (*text != '\0' && skein_import_context_goes_on (context))
    {
      /* Files that were joined keep their byte order marks. */
      const char *start = text + (strncmp (text, BYTE_ORDER_MARK, 3) == 0 ? 3 : 0);
      g_autofree char *line =
          g_strstrip (skein_text_unify_spaces (g_strndup (start, strcspn (start, "*\n"))));
      g_autofree char *record = NULL;
      gsize length;

      cut_comment (line);
      length = strcspn (line, " \t");
      record = g_ascii_strup (line, length);
      reader.line++;
      if (length > 0)
        read_record (&reader, record, g_strchug (line + length));
      text += strcspn (text, "\n");
      if (*text == '\n')
        text++;
    }
  finish_airspace (&reader);
  return TRUE;
}
