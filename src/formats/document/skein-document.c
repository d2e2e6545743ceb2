/* Reads the top level of documents and events. Their members are read by the other files here.
 * Each reader runs straight through, since the first error sticks. */

#include "config.h"

#include "formats/document/skein-document.h"

#include "base/skein-limits.h"
#include "base/skein-text.h"
#include "formats/document/skein-document-private.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

/* Returns the version. */
static guint
read_header (SkeinJson *json, const char *wanted)
{
  SkeinJsonNode format = SKEIN_JSON_NONE, version;
  const char *complaint = NULL;

  if (skein_json_get_type (json, SKEIN_JSON_ROOT) == SKEIN_JSON_OBJECT)
    format = skein_json_member (json, SKEIN_JSON_ROOT, "format");
  if (skein_json_equals (json, format, wanted))
    complaint = NULL;
  else if (skein_json_equals (json, format, "skein-event"))
    complaint = _ ("this is an event, not a document; an event is applied to a plan by rerouting");
  else if (skein_json_equals (json, format, "skein"))
    complaint = _ ("this is a document, not an event");
  else if (g_str_equal (wanted, "skein"))
    complaint = _ (
        "this is not a Skein document, which has \"format\": \"skein\"; files in other formats can be imported");
  else
    complaint = _ ("this is not a Skein event, which has \"format\": \"skein-event\"");
  if (complaint != NULL)
    skein_json_fail (json, format, SKEIN_ERROR_INVALID, "%s", complaint);

  version = skein_json_require (json, SKEIN_JSON_ROOT, "version");
  if (skein_json_number (json, version, 1, G_MAXINT, 1) > SKEIN_FORMAT_VERSION)
    skein_json_fail (json, version, SKEIN_ERROR_UNSUPPORTED,
                     _ ("the file needs a newer Skein; this one reads up to version %d"),
                     SKEIN_FORMAT_VERSION);
  return skein_json_whole (json, version, 1, G_MAXINT, 1);
}

static SkeinBounds
read_bounds (SkeinJson *json, SkeinJsonNode list)
{
  SkeinJsonNode node = skein_json_elements (json, list, G_MAXUINT);
  double sides[4];
  SkeinBounds bounds;

  if (skein_json_count (json, list) != 4)
    skein_json_fail (json, list, SKEIN_ERROR_INVALID, _ ("expected [west, south, east, north]"));
  for (guint k = 0; k < 4; k++, node = skein_json_next (json, node))
    sides[k] = skein_json_number (json, node, k % 2 == 0 ? -180 : -90, k % 2 == 0 ? 180 : 90, 0);
  bounds = (SkeinBounds){ sides[0], sides[1], sides[2], sides[3] };
  if (bounds.south >= bounds.north)
    skein_json_fail (json, list, SKEIN_ERROR_INVALID,
                     _ ("south must be less than north in [west, south, east, north]"));
  if (skein_bounds_width_deg (bounds) <= 0)
    skein_json_fail (json, list, SKEIN_ERROR_INVALID, _ ("west and east are the same"));
  return bounds;
}

static void
read_airspace (SkeinJson *json, SkeinJsonNode object, SkeinAirspace *airspace)
{
  SkeinJsonNode bounds = skein_json_member (json, object, "bounds");
  char floor[SKEIN_NUMBER_SIZE], ceiling[SKEIN_NUMBER_SIZE];

  airspace->has_bounds = bounds != SKEIN_JSON_NONE;
  if (airspace->has_bounds)
    airspace->bounds = read_bounds (json, bounds);
  airspace->floor_m = skein_json_number (json, skein_json_member (json, object, "floor_m"), 0,
                                         SKEIN_MAX_HEIGHT_M, airspace->floor_m);
  airspace->ceiling_m = skein_json_number (json, skein_json_member (json, object, "ceiling_m"), 0,
                                           SKEIN_MAX_HEIGHT_M, airspace->ceiling_m);
  airspace->pad_clear_s = skein_json_number (json, skein_json_member (json, object, "pad_clear_s"),
                                             0, SKEIN_MAX_TIME_S, airspace->pad_clear_s);
  airspace->extra = skein_json_dup_unknown (json, object);
  if (airspace->floor_m > airspace->ceiling_m)
    skein_json_fail (json, object, SKEIN_ERROR_INVALID, _ ("floor_m (%s) is above ceiling_m (%s)"),
                     skein_number_format (floor, airspace->floor_m),
                     skein_number_format (ceiling, airspace->ceiling_m));
}

static SkeinTerrain *
read_terrain (SkeinJson *json, SkeinJsonNode object)
{
  SkeinBounds bounds = read_bounds (json, skein_json_require (json, object, "bounds"));
  guint columns = skein_json_whole (json, skein_json_require (json, object, "columns"), 2,
                                    SKEIN_MAX_TERRAIN_CELLS, 2);
  guint rows = skein_json_whole (json, skein_json_require (json, object, "rows"), 2,
                                 SKEIN_MAX_TERRAIN_CELLS, 2);
  SkeinJsonNode heights = skein_json_require (json, object, "heights_m");
  SkeinJsonNode node = skein_json_elements (json, heights, SKEIN_MAX_TERRAIN_CELLS);
  guint count = skein_json_count (json, heights);
  SkeinTerrain *terrain;

  if (count != (guint64)columns * rows)
    skein_json_fail (
        json, heights, SKEIN_ERROR_INVALID,
        _ ("there must be a height for each of %u × %u samples, but the list’s length is %u"),
        columns, rows, count);
  if (!skein_json_is_ok (json))
    return NULL;
  terrain = skein_terrain_new (bounds, columns, rows);
  for (guint k = 0; node; node = skein_json_next (json, node))
    terrain->heights_m[k++] =
        skein_json_number (json, node, -SKEIN_MAX_HEIGHT_M, SKEIN_MAX_HEIGHT_M, 0);
  terrain->source = skein_json_dup_string (json, skein_json_member (json, object, "source"));
  terrain->extra = skein_json_dup_unknown (json, object);
  return terrain;
}

static void
read_epoch (SkeinJson *json, SkeinJsonNode node, SkeinScenario *scenario)
{
  g_autoptr (GDateTime) epoch = NULL;

  scenario->epoch = skein_json_dup_string (json, node);
  epoch = skein_scenario_dup_epoch (scenario);
  if (scenario->epoch != NULL && epoch == NULL)
    skein_json_fail (
        json, node, SKEIN_ERROR_INVALID,
        _ ("expected a date and time with its offset from UTC, such as 2030-04-01T08:00:00+09:00"));
}

/* A whole event, as in a file of its own. Anything else of that name is another program's. */
static SkeinEvent *
read_what_if (SkeinJson *json)
{
  if (!skein_json_is_ok (json))
    return NULL;

  for (SkeinJsonNode node = skein_json_first (json, SKEIN_JSON_ROOT); node;
       node = skein_json_next (json, node))
    {
      g_autoptr (GBytes) bytes = NULL;
      SkeinEvent *event;
      char *text;

      if (!skein_json_is_named (json, node, "what_if"))
        continue;
      text = skein_json_dup_raw (json, node);
      bytes = g_bytes_new_take (text, strlen (text));
      event = skein_event_parse (bytes, "", NULL);
      if (event != NULL)
        skein_json_own (json, node);
      return event;
    }
  return NULL;
}

SkeinScenario *
skein_document_parse (GBytes *bytes, const char *source_name, GError **error)
{
  g_autoptr (SkeinJson) json = skein_json_parse (bytes, source_name, error);
  g_autoptr (SkeinScenario) scenario = skein_scenario_new ();
  SkeinJsonNode root = SKEIN_JSON_ROOT, terrain;
  guint version;

  if (json == NULL)
    return NULL;
  version = read_header (json, "skein");
  scenario->name = skein_json_dup_string (json, skein_json_member (json, root, "name"));
  read_epoch (json, skein_json_member (json, root, "epoch"), scenario);
  read_airspace (json, skein_json_member (json, root, "airspace"), &scenario->airspace);
  terrain = skein_json_member (json, root, "terrain");
  scenario->terrain = terrain != SKEIN_JSON_NONE ? read_terrain (json, terrain) : NULL;
  scenario->wind = skein_read_wind (json, SKEIN_JSON_ROOT, version);
  skein_read_layers (json, scenario->layers);
  skein_read_items (json, version, scenario->aircraft, scenario->items, TRUE);
  skein_read_drones (json, version, scenario);
  skein_read_plan (json, version, scenario);
  scenario->what_if = read_what_if (json);
  scenario->extra = skein_json_dup_unknown (json, root);
  return skein_json_finish (json, error) ? g_steal_pointer (&scenario) : NULL;
}

static SkeinEvent *
read_event (SkeinJson *json)
{
  SkeinEvent *event = skein_event_new (0);
  SkeinJsonNode root = SKEIN_JSON_ROOT;
  guint version = read_header (json, "skein-event");

  event->name = skein_json_dup_string (json, skein_json_member (json, root, "name"));
  event->at_s = skein_read_time (json, skein_json_require (json, root, "at_s"), 0);
  skein_read_items (json, version, event->aircraft, event->items, FALSE);
  skein_refuse_drones_in_event (json, version);
  skein_read_ids (json, skein_json_member (json, root, "emergencies"), event->emergencies);
  event->wind = skein_read_wind (json, SKEIN_JSON_ROOT, version);
  return event;
}

static SkeinEvent *
parse_event (GBytes *bytes, const char *source_name, char **warning, GError **error)
{
  g_autoptr (SkeinJson) json = skein_json_parse (bytes, source_name, error);
  g_autoptr (SkeinEvent) event = json != NULL ? read_event (json) : NULL;
  g_autofree char *unknown = NULL;

  if (event == NULL || !skein_json_finish (json, error))
    return NULL;
  unknown = skein_json_dup_unknown (json, SKEIN_JSON_ROOT);
  if (warning != NULL && unknown != NULL)
    *warning = g_strdup_printf (_ ("These members have no effect in an event of this version: %s"),
                                skein_text_shorten (unknown));
  return g_steal_pointer (&event);
}

SkeinEvent *
skein_event_parse (GBytes *bytes, const char *source_name, GError **error)
{
  return parse_event (bytes, source_name, NULL, error);
}

SkeinScenario *
skein_document_load (GFile *file, GCancellable *cancellable, GError **error)
{
  g_autoptr (GBytes) bytes = skein_file_read (file, cancellable, error);
  g_autofree char *name = skein_file_dup_name (file);

  return bytes != NULL ? skein_document_parse (bytes, name, error) : NULL;
}

SkeinEvent *
skein_event_load (GFile *file, char **warning, GCancellable *cancellable, GError **error)
{
  g_autoptr (GBytes) bytes = skein_file_read (file, cancellable, error);
  g_autofree char *name = skein_file_dup_name (file);

  return bytes != NULL ? parse_event (bytes, name, warning, error) : NULL;
}

gboolean
skein_document_save (const SkeinScenario *scenario,
                     GFile *file,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (GBytes) bytes = skein_document_serialize (scenario);

  return skein_file_write (file, bytes, cancellable, error);
}
