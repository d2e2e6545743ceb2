/* A row names up to four places. An order with only a pickup starts there, and one with a start too
 * hovers at its pickup. Without a goal, it ends at its drop-off if that is a port, and otherwise
 * returns to its start. */

#include "config.h"

#include "formats/import/skein-import-operations.h"

#include "base/skein-limits.h"
#include "formats/document/skein-document-private.h"
#include "formats/io/skein-stop-text.h"

#include <glib/gi18n-lib.h>

static SkeinRole
get_start_role (const SkeinTable *table)
{
  return skein_table_has_place (table, SKEIN_ROLE_START_LAT) ? SKEIN_ROLE_START_LAT
                                                             : SKEIN_ROLE_PICKUP_LAT;
}

gboolean
skein_table_holds_operations (const SkeinTable *table)
{
  SkeinRole start = get_start_role (table);

  return skein_table_has_place (table, start)
         && (skein_table_has_place (table, SKEIN_ROLE_GOAL_LAT)
             || skein_table_has_place (table, SKEIN_ROLE_SERVICE_LAT)
             || skein_table_has (table, SKEIN_ROLE_STOPS))
         && (!skein_table_has (table, SKEIN_ROLE_LAT)
             || skein_table_has (table, start + SKEIN_PLACE_LAT));
}

static GHashTable *
map_ports (const SkeinScenario *scenario)
{
  GHashTable *ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint k = 0; k < scenario->ports->len; k++)
    {
      const SkeinItem *port = scenario->ports->pdata[k];
      char *name = g_utf8_casefold (skein_item_get_title (port), -1);

      g_hash_table_insert (ids, name, g_hash_table_contains (ids, name) ? NULL : port->id);
    }
  for (guint k = 0; k < scenario->ports->len; k++)
    {
      const SkeinItem *port = scenario->ports->pdata[k];

      g_hash_table_insert (ids, g_strdup (port->id), port->id);
    }
  return ids;
}

void
skein_operation_reader_init (SkeinOperationReader *reader,
                             SkeinImportContext *context,
                             const SkeinTable *table)
{
  skein_time_style_init (&reader->times, context, table);
  reader->port_ids = map_ports (context->into);
}

void
skein_operation_reader_clear (SkeinOperationReader *reader)
{
  skein_time_style_clear (&reader->times);
  g_clear_pointer (&reader->port_ids, g_hash_table_unref);
}

/* The id of the port that the row names for @place, or NULL. */
static const char *
find_port (const SkeinOperationReader *reader, const SkeinRow *row, SkeinRole place)
{
  const char *cell = skein_row_get (row, place + SKEIN_PLACE_WHOLE);
  g_autofree char *folded = cell != NULL ? g_utf8_casefold (cell, -1) : NULL;
  const char *id = cell != NULL ? g_hash_table_lookup (reader->port_ids, cell) : NULL;

  return id != NULL || cell == NULL ? id : g_hash_table_lookup (reader->port_ids, folded);
}

/* FALSE if the row gives nothing for @role. */
static gboolean
read_place (const SkeinOperationReader *reader,
            const SkeinRow *row,
            SkeinRole role,
            SkeinPlace *place)
{
  place->port = g_strdup (find_port (reader, row, role));
  if (place->port != NULL || skein_row_read_position (row, role, &place->position))
    return TRUE;
  if (skein_row_get (row, role + SKEIN_PLACE_WHOLE) != NULL)
    skein_row_fail (row, role + SKEIN_PLACE_WHOLE,
                    _ ("“%s” under “%s” is not the id or name of one port in the scenario."));
  return FALSE;
}

static void
read_hover (const SkeinOperationReader *reader,
            const SkeinRow *row,
            SkeinRole role,
            SkeinStop hover,
            GArray *stops)
{
  SkeinPlace place = { .port = NULL };

  if (!read_place (reader, row, role, &place))
    return;
  hover.position = place.position;
  if (place.port != NULL)
    hover.position =
        ((SkeinPort *)skein_scenario_find (row->context->into, SKEIN_ITEM_PORT, place.port, NULL))
            ->position;
  g_free (place.port);
  g_array_append_val (stops, hover);
}

static void
read_stops (const SkeinRow *row, GArray *stops)
{
  const char *cell = skein_row_get (row, SKEIN_ROLE_STOPS);
  g_autoptr (GArray) listed = skein_stops_scan (cell != NULL ? cell : "");

  if (listed == NULL)
    skein_row_fail (
        row, SKEIN_ROLE_STOPS,
        _ ("“%s” under “%s” is not a list of stops. Write each as latitude, longitude and perhaps seconds and metres, parted by spaces, with “;” between two."));
  for (guint k = 0; listed != NULL && k < listed->len; k++)
    {
      SkeinStop stop = g_array_index (listed, SkeinStop, k);

      stop.position = skein_import_context_position (row->context, row->feature, stop.position.lon,
                                                     stop.position.lat);
      g_array_append_val (stops, stop);
    }
}

static void
read_route (const SkeinOperationReader *reader, const SkeinRow *row, SkeinOperation *operation)
{
  SkeinRole start = get_start_role (row->table), goal = SKEIN_ROLE_GOAL_LAT;
  g_autoptr (GArray) stops = g_array_new (FALSE, FALSE, sizeof (SkeinStop));
  SkeinStop hover = skein_stop_hover ((SkeinLonLat){ 0, 0 }, operation->service.duration_s);

  if (!skein_table_has_place (row->table, goal))
    goal = find_port (reader, row, SKEIN_ROLE_SERVICE_LAT) != NULL ? SKEIN_ROLE_SERVICE_LAT : start;
  skein_row_read_amount (row, SKEIN_ROLE_SERVICE_DURATION, 0, SKEIN_MAX_TIME_S, &hover.duration_s);
  skein_row_read_amount (row, SKEIN_ROLE_SERVICE_HEIGHT, 0, SKEIN_MAX_HEIGHT_M, &hover.height_m);
  if (start != SKEIN_ROLE_PICKUP_LAT)
    read_hover (reader, row, SKEIN_ROLE_PICKUP_LAT, hover, stops);
  read_stops (row, stops);
  if (goal != SKEIN_ROLE_SERVICE_LAT)
    read_hover (reader, row, SKEIN_ROLE_SERVICE_LAT, hover, stops);
  if (!read_place (reader, row, start, &operation->start)
      || !read_place (reader, row, goal, &operation->goal) || (goal == start && stops->len == 0))
    skein_feature_remark (row->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It needs a start and a goal, each a port or coordinates."));
  else if (goal == start)
    skein_import_context_note (
        row->context,
        _ ("There is no column for the goal, so each operation returns to its start."));
  if (stops->len > SKEIN_MAX_STOPS)
    skein_feature_remark (row->feature, SKEIN_IMPORT_SKIPPED, _ ("It has more than %u stops."),
                          SKEIN_MAX_STOPS);
  else if (stops->len > 0)
    skein_operation_set_stops (operation, (const SkeinStop *)stops->data, stops->len);
}

/* By its id, or else by a name or an id in any case that only it has. */
static const SkeinAircraft *
find_aircraft (const SkeinScenario *scenario, const char *cell)
{
  const SkeinAircraft *exact = skein_scenario_find_aircraft (scenario, cell, NULL), *found = NULL;
  guint n_found = 0;

  for (guint k = 0; exact == NULL && k < scenario->aircraft->len; k++)
    {
      const SkeinAircraft *type = scenario->aircraft->pdata[k];

      if (g_ascii_strcasecmp (type->id, cell) != 0
          && (type->name == NULL || g_ascii_strcasecmp (type->name, cell) != 0))
        continue;
      found = type;
      n_found++;
    }
  return n_found == 1 ? found : exact;
}

static gboolean
has_own_performance (const SkeinRow *row)
{
  return skein_row_get (row, SKEIN_ROLE_SPEED) != NULL
         || skein_row_get (row, SKEIN_ROLE_CLIMB) != NULL
         || skein_row_get (row, SKEIN_ROLE_RADIUS) != NULL;
}

static void
give_chosen_aircraft (const SkeinRow *row, SkeinOperation *operation)
{
  const SkeinImportContext *context = row->context;

  if (context->into->aircraft->len == 0)
    return;
  context->form->n_operations_without_type++;
  if (context->options.aircraft != NULL
      && skein_scenario_find_aircraft (context->into, context->options.aircraft, NULL) != NULL)
    operation->aircraft = g_strdup (context->options.aircraft);
}

static void
read_aircraft (const SkeinRow *row, SkeinOperation *operation)
{
  const char *cell = skein_row_get (row, SKEIN_ROLE_AIRCRAFT);
  const SkeinAircraft *type = cell != NULL ? find_aircraft (row->context->into, cell) : NULL;

  if (cell == NULL && !has_own_performance (row))
    give_chosen_aircraft (row, operation);
  if (cell == NULL)
    return;
  if (type == NULL)
    skein_row_fail (
        row, SKEIN_ROLE_AIRCRAFT,
        _ ("“%s” under “%s” is not the id or name of one aircraft type in the scenario."));
  else
    operation->aircraft = g_strdup (type->id);
  if (has_own_performance (row))
    skein_feature_remark (
        row->feature, SKEIN_IMPORT_TAKEN,
        _ ("It flies with the speeds and the buffer of its aircraft type, and not with the row’s own."));
}

static void
read_permits (const SkeinRow *row, SkeinOperation *operation)
{
  const char *cell = skein_row_get (row, SKEIN_ROLE_PERMITS);
  g_auto (GStrv) names = g_strsplit (cell != NULL ? cell : "", ";", -1);

  for (guint k = 0; names[k] != NULL; k++)
    if (g_strstrip (names[k])[0] != '\0')
      skein_operation_set_permit (operation, names[k], TRUE);
}

static void
read_numbers (const SkeinRow *row, SkeinOperation *operation)
{
  /* As skein_operation_numbers[]. */
  static const SkeinRole roles[] = { SKEIN_ROLE_DEPART,  SKEIN_ROLE_MAX_DELAY, SKEIN_ROLE_SPEED,
                                     SKEIN_ROLE_CLIMB,   SKEIN_ROLE_RADIUS,    SKEIN_ROLE_ENDURANCE,
                                     SKEIN_ROLE_PRIORITY };

  G_STATIC_ASSERT (G_N_ELEMENTS (roles) == SKEIN_N_OPERATION_NUMBERS);

  for (guint k = 0; k < SKEIN_N_OPERATION_NUMBERS; k++)
    {
      const SkeinOperationNumber *number = &skein_operation_numbers[k];

      if (roles[k] != SKEIN_ROLE_DEPART)
        skein_row_read_amount (row, roles[k], number->min, number->max,
                               G_STRUCT_MEMBER_P (operation, number->offset));
    }
  skein_row_read_amount (row, SKEIN_ROLE_PAYLOAD, 0, SKEIN_MAX_MASS_KG, &operation->payload_kg);
  skein_row_read_amount (row, SKEIN_ROLE_FLOOR, 0, SKEIN_MAX_HEIGHT_M, &operation->floor_m);
  skein_row_read_amount (row, SKEIN_ROLE_CEILING, operation->floor_m > 0 ? operation->floor_m : 0,
                         SKEIN_MAX_HEIGHT_M, &operation->ceiling_m);
}

SkeinOperation *
skein_operation_reader_read (const SkeinOperationReader *reader, const SkeinRow *row)
{
  SkeinOperation *operation = skein_operation_new (NULL);

  read_route (reader, row, operation);
  skein_row_read_departure (row, &reader->times, &operation->depart_s);
  read_aircraft (row, operation);
  read_permits (row, operation);
  read_numbers (row, operation);
  return operation;
}
