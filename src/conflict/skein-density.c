/* Counts operations in cells of ground and time. The mean over the operations, and not over the
 * cells, is then the density that a flight meets. */

#include "conflict/skein-density.h"

#define CELL_M 1000.0
#define USUAL_FLIGHT_S 250.0
#define DEGREE_M (SKEIN_EARTH_RADIUS_M * G_PI / 180)

/* Many flights share a port, and spread out from it; other places say more about the sky. */
static gboolean
find_typical_place (const SkeinOperation *operation, SkeinLonLat *place)
{
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);

  if (n_stops > 0)
    *place = stops[n_stops / 2].position;
  else if (operation->goal.port == NULL)
    *place = operation->goal.position;
  else if (operation->start.port == NULL)
    *place = operation->start.position;
  else
    return FALSE;
  return TRUE;
}

static guint
find_cell (const SkeinOperation *operation, SkeinLonLat centre, double east_m_per_deg)
{
  guint cell = (guint)(gint64)floor (operation->depart_s / USUAL_FLIGHT_S) * 0x27d4eb2fU;
  SkeinLonLat place;

  if (!find_typical_place (operation, &place))
    return cell + g_str_hash (operation->goal.port);
  cell += (guint)(gint64)floor (skein_lon_wrap (place.lon - centre.lon) * east_m_per_deg / CELL_M)
          * 0x9e3779b1U;
  return cell + (guint)(gint64)floor ((place.lat - centre.lat) * DEGREE_M / CELL_M) * 0x85ebca77U;
}

double
skein_density_find_spacings_m (const SkeinScenario *scenario, SkeinLonLat centre, float *spacings_m)
{
  g_autoptr (GHashTable) counts = g_hash_table_new (NULL, NULL);
  const GPtrArray *operations = scenario->operations;
  g_autofree gpointer *cells = g_new (gpointer, operations->len);
  double east_m_per_deg = DEGREE_M * cos (centre.lat * G_PI / 180), n_neighbours = 0;

  for (guint k = 0; k < operations->len; k++)
    {
      cells[k] = GUINT_TO_POINTER (find_cell (operations->pdata[k], centre, east_m_per_deg));
      g_hash_table_insert (
          counts, cells[k],
          GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (counts, cells[k])) + 1));
    }
  for (guint k = 0; k < operations->len; k++)
    {
      guint count = GPOINTER_TO_UINT (g_hash_table_lookup (counts, cells[k]));

      spacings_m[k] = (float)(CELL_M / sqrt (count));
      n_neighbours += count - 1;
    }
  return CELL_M * sqrt ((operations->len + 1) / (n_neighbours + 1));
}
