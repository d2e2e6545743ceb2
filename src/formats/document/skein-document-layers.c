/* Reads and writes where things came from: the layers, and the dates behind a zone's windows.
 *
 * Neither changes what a valid plan is, so both may stand in a file of version 1, where another
 * program may have used their names. A member of another shape is therefore kept as unknown. */

#include "base/skein-limits.h"
#include "base/skein-scan.h"
#include "formats/document/skein-document-private.h"
#include "model/skein-calendar.h"

#define MAX_UNIX_S 1e12 /* beyond the year 9999 */
#define MAX_HORIZON_S (500 * SKEIN_DAY_S)

static const char *const day_names[] = { "mon", "tue", "wed", "thu", "fri", "sat", "sun", NULL };

static void
expect (SkeinJson *json, SkeinJsonNode node, gboolean is_right)
{
  if (!is_right)
    skein_json_fail (json, node, SKEIN_ERROR_INVALID, "another shape");
}

static SkeinImportLayer *
read_layer (SkeinJson *json, SkeinJsonNode object)
{
  SkeinImportLayer *layer = skein_import_layer_new ();

  layer->id = skein_read_id (json, skein_json_require (json, object, "id"));
  layer->source = skein_json_dup_string (json, skein_json_require (json, object, "source"));
  layer->imported = skein_json_dup_string (json, skein_json_member (json, object, "imported"));
  layer->hidden = skein_json_boolean (json, skein_json_member (json, object, "hidden"));
  layer->locked = skein_json_boolean (json, skein_json_member (json, object, "locked"));
  layer->extra = skein_json_dup_unknown (json, object);
  return layer;
}

void
skein_read_layers (SkeinJson *json, GPtrArray *layers)
{
  SkeinJsonNode list = skein_find_late_member (json, SKEIN_JSON_ROOT, "layers", SKEIN_JSON_ARRAY);
  g_autoptr (GHashTable) ids = g_hash_table_new (g_str_hash, g_str_equal);

  if (list == SKEIN_JSON_NONE)
    return;

  skein_json_begin_try (json);
  for (SkeinJsonNode node = skein_json_elements (json, list, SKEIN_MAX_LAYERS); node;
       node = skein_json_next (json, node))
    {
      SkeinImportLayer *layer = read_layer (json, node);

      g_ptr_array_add (layers, layer);
      expect (json, node, layer->id != NULL && g_hash_table_add (ids, layer->id));
    }
  if (skein_json_end_try (json) && layers->len > 0)
    return;
  g_ptr_array_set_size (layers, 0);
  skein_json_disown (json, list);
}

void
skein_write_layers (SkeinJsonWriter *writer, const GPtrArray *layers)
{
  if (layers->len == 0)
    return;
  skein_json_begin_array (writer, "layers", SKEIN_JSON_LINES);
  for (guint k = 0; k < layers->len; k++)
    {
      const SkeinImportLayer *layer = layers->pdata[k];

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "id", layer->id);
      skein_json_put_string (writer, "source", layer->source);
      skein_json_put_string (writer, "imported", layer->imported);
      if (layer->hidden)
        skein_json_put_boolean (writer, "hidden", TRUE);
      if (layer->locked)
        skein_json_put_boolean (writer, "locked", TRUE);
      skein_json_put_raw (writer, NULL, layer->extra);
      skein_json_end (writer);
    }
  skein_json_end (writer);
}

/* A pair of numbers within @limit of 0, of which a null one is an open end. */
static SkeinSpan
read_span (SkeinJson *json, SkeinJsonNode object, const char *name, double limit)
{
  SkeinJsonNode list = skein_json_require (json, object, name);
  SkeinJsonNode from = skein_json_elements (json, list, 2), until = skein_json_next (json, from);
  SkeinSpan span = { -INFINITY, INFINITY };

  if (skein_json_get_type (json, from) != SKEIN_JSON_NULL)
    span.from = skein_json_number (json, from, -limit, limit, 0);
  if (skein_json_get_type (json, until) != SKEIN_JSON_NULL)
    span.until = skein_json_number (json, until, -limit, limit, 0);
  expect (json, list, until != SKEIN_JSON_NONE && span.from <= span.until);
  return span;
}

static void
expect_nothing_else (SkeinJson *json, SkeinJsonNode object)
{
  g_autofree char *unknown = skein_json_dup_unknown (json, object);

  expect (json, object, unknown == NULL);
}

static SkeinPeriod
read_period (SkeinJson *json, SkeinJsonNode object)
{
  SkeinPeriod period = { read_span (json, object, "unix_s", MAX_UNIX_S) };

  for (SkeinJsonNode node = skein_json_elements (json, skein_json_member (json, object, "days"), 7);
       node; node = skein_json_next (json, node))
    period.days |= 1u << skein_json_choice (json, node, day_names);
  if (period.days != 0)
    {
      period.hours_s = read_span (json, object, "hours_s", 4 * SKEIN_DAY_S);
      period.offset_s = skein_json_number (json, skein_json_member (json, object, "utc_offset_s"),
                                           -2 * SKEIN_DAY_S, 2 * SKEIN_DAY_S, 0);
    }
  period.start_event = skein_json_choice (json, skein_json_member (json, object, "start_event"),
                                          skein_sun_event_names);
  period.end_event = skein_json_choice (json, skein_json_member (json, object, "end_event"),
                                        skein_sun_event_names);
  if (period.start_event != SKEIN_SUN_NONE || period.end_event != SKEIN_SUN_NONE)
    {
      SkeinSpan lon = read_span (json, object, "sun_lon", 720),
                lat = read_span (json, object, "sun_lat", 90);

      expect (json, object,
              period.days != 0 && isfinite (lon.until - lon.from + lat.until - lat.from));
      period.sun_bounds = (SkeinBounds){ lon.from, lat.from, lon.until, lat.until };
    }
  expect_nothing_else (json, object);
  return period;
}

void
skein_read_periods (SkeinJson *json, SkeinJsonNode zone_object, SkeinZone *zone)
{
  SkeinJsonNode object = skein_find_late_member (json, zone_object, "schedule", SKEIN_JSON_OBJECT);

  if (object == SKEIN_JSON_NONE)
    return;

  skein_json_begin_try (json);
  zone->periods = g_array_new (FALSE, FALSE, sizeof (SkeinPeriod));
  for (SkeinJsonNode node = skein_json_elements (json, skein_json_require (json, object, "periods"),
                                                 SKEIN_MAX_ITEMS);
       node; node = skein_json_next (json, node))
    {
      SkeinPeriod period = read_period (json, node);

      g_array_append_val (zone->periods, period);
    }
  zone->horizon = read_span (json, object, "horizon_s", 2 * SKEIN_MAX_TIME_S);
  expect (json, object, zone->horizon.until - zone->horizon.from <= MAX_HORIZON_S);
  expect_nothing_else (json, object);
  if (skein_json_end_try (json))
    return;
  g_clear_pointer (&zone->periods, g_array_unref);
  skein_json_disown (json, object);
}

static void
write_span (SkeinJsonWriter *writer, const char *name, SkeinSpan span)
{
  skein_json_put_numbers (writer, name, (double[]){ span.from, span.until }, 2);
}

static void
write_period (SkeinJsonWriter *writer, const SkeinPeriod *period)
{
  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  write_span (writer, "unix_s", period->unix_s);
  if (period->days != 0)
    {
      skein_json_begin_array (writer, "days", SKEIN_JSON_INLINE);
      for (guint day = 0; day_names[day] != NULL; day++)
        if (period->days & 1u << day)
          skein_json_put_string (writer, NULL, day_names[day]);
      skein_json_end (writer);
      write_span (writer, "hours_s", period->hours_s);
      skein_json_put_number (writer, "utc_offset_s", period->offset_s);
    }
  if (period->start_event != SKEIN_SUN_NONE)
    skein_json_put_string (writer, "start_event", skein_sun_event_names[period->start_event]);
  if (period->end_event != SKEIN_SUN_NONE)
    skein_json_put_string (writer, "end_event", skein_sun_event_names[period->end_event]);
  if (period->start_event != SKEIN_SUN_NONE || period->end_event != SKEIN_SUN_NONE)
    {
      write_span (writer, "sun_lon",
                  (SkeinSpan){ period->sun_bounds.west, period->sun_bounds.east });
      write_span (writer, "sun_lat",
                  (SkeinSpan){ period->sun_bounds.south, period->sun_bounds.north });
    }
  skein_json_end (writer);
}

void
skein_write_periods (SkeinJsonWriter *writer, const SkeinZone *zone)
{
  if (zone->periods == NULL)
    return;
  skein_json_begin_object (writer, "schedule", SKEIN_JSON_INLINE);
  skein_json_begin_array (writer, "periods", SKEIN_JSON_INLINE);
  for (guint k = 0; k < zone->periods->len; k++)
    write_period (writer, &g_array_index (zone->periods, SkeinPeriod, k));
  skein_json_end (writer);
  write_span (writer, "horizon_s", zone->horizon);
  skein_json_end (writer);
}
