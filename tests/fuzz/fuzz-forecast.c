/* A forecast's file. Of GRIB only Skein's own walk over the messages is run, and not GDAL. */

#include "fuzz-targets.h"

#include "formats/document/skein-document.h"
#include "formats/import/skein-import-wind.h"
#include "weather/skein-forecast-gaps.h"
#include "weather/skein-grib-grid.h"

gboolean
fuzz_forecast (GBytes *input, const char *unused)
{
  g_autoptr (SkeinScenario) scenario = skein_scenario_new (), reopened = NULL;
  g_autoptr (SkeinForecast) forecast = NULL;
  g_autoptr (GBytes) saved = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (SkeinGribField));
  gboolean follows_grid;

  if (skein_is_grib (input))
    return skein_grib_scan (input, fields, &follows_grid, NULL);
  scenario->epoch = g_strdup ("2030-04-01T08:00:00Z");
  scenario->airspace.has_bounds = TRUE;
  scenario->airspace.bounds = (SkeinBounds){ 7.9, 46.9, 8.1, 47.1 };
  forecast = skein_import_wind_from_bytes (input, "input", scenario, NULL, &error);
  if (forecast == NULL)
    {
      g_assert_true (g_utf8_validate (error->message, -1, NULL));
      return FALSE;
    }

  skein_scenario_set_wind (scenario, forecast->wind);
  g_ptr_array_unref (skein_forecast_list_warnings (scenario->wind, scenario));
  saved = skein_document_serialize (scenario);
  reopened = skein_document_parse (saved, "saved", &error);
  g_assert_no_error (error);
  g_assert_true (skein_wind_blows_like (reopened->wind, forecast->wind));
  return TRUE;
}
