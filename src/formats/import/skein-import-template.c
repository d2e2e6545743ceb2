/* The table of operations for users to fill in, which readers/skein-read-table.c reads back. */

#include "config.h"

#include "formats/import/skein-import.h"

#include "formats/document/skein-document-private.h"
#include "formats/io/skein-csv.h"
#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

GBytes *
skein_import_new_template (const SkeinScenario *scenario)
{
  GString *csv = skein_csv_new (
      "id,name,start,start_lat,start_lon,goal,goal_lat,goal_lon,service_lat,service_lon,service_duration_s,service_height_m,depart,max_delay_s,speed_mps,climb_mps,radius_m,endurance_s,priority,aircraft,payload_kg,stops,permits,floor_m,ceiling_m");
  const SkeinPort *port =
      scenario != NULL && scenario->ports->len > 0 ? scenario->ports->pdata[0] : NULL;
  g_autoptr (SkeinOperation) usual = skein_operation_new (NULL);
  SkeinLonLat base = port != NULL ? port->position : (SkeinLonLat){ 140.86, 38.31 }, customer;
  const SkeinAircraft *type =
      scenario != NULL && scenario->aircraft->len > 0 ? scenario->aircraft->pdata[0] : NULL;
  SkeinBounds extent;

  if (port == NULL && scenario != NULL && skein_scenario_get_extent (scenario, &extent))
    base = skein_bounds_centre (extent);
  customer = skein_geodesic_step (base, 45, 500);
  skein_csv_put_text (csv, "example-1");
  skein_csv_put_text (csv, _ ("An example delivery"));
  /* The start, and the same place as the goal. */
  for (guint k = 0; k < 2; k++)
    {
      skein_csv_put_text (csv, port != NULL ? port->item.id : NULL);
      skein_csv_put_number (csv, port != NULL ? NAN : skein_number_round (base.lat, 6));
      skein_csv_put_number (csv, port != NULL ? NAN : skein_number_round (base.lon, 6));
    }
  skein_csv_put_number (csv, skein_number_round (customer.lat, 6));
  skein_csv_put_number (csv, skein_number_round (customer.lon, 6));
  skein_csv_put_number (csv, 30);
  skein_csv_put_number (csv, NAN);
  /* A type has its own. */
  if (type != NULL)
    usual->speed_mps = usual->climb_mps = usual->radius_m = NAN;
  for (guint k = 0; k < SKEIN_N_OPERATION_NUMBERS; k++)
    skein_csv_put_number (csv, G_STRUCT_MEMBER (double, usual, skein_operation_numbers[k].offset));
  skein_csv_put_text (csv, type != NULL ? type->id : NULL);
  skein_csv_put_number (csv, usual->payload_kg);
  /* No stops, permits, floor or ceiling. */
  for (guint k = 0; k < 4; k++)
    skein_csv_put_text (csv, NULL);
  skein_csv_end_row (csv);
  return g_string_free_to_bytes (csv);
}
