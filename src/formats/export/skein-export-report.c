/* The briefing: one HTML file that needs nothing else, and prints well. */

#include "config.h"

#include "formats/export/skein-export-writers.h"

#include "formats/export/skein-export-stops.h"
#include "formats/export/skein-wording.h"
#include "model/skein-exemptions.h"
#include "model/skein-rota.h"
#include "weather/skein-forecast-gaps.h"

#include <glib/gi18n-lib.h>

#define MAX_NAMES_SHOWN 100
#define MAX_WINDOWS_SHOWN 4

static const char style[] =
    "<style>\n"
    "@page { margin: 15mm }\n"
    "body { font: 10pt/1.4 system-ui, sans-serif; color: #111; background: #fff; max-width: 60em; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }\n"
    "h1 { margin: 0 0 .2em } h2 { border-bottom: 1px solid #888; margin-top: 1.5em } h2, h3 { break-after: avoid }\n"
    ".verdict { border: 2px solid #0072b2; padding: .5em .8em; font-weight: bold }\n"
    ".verdict.bad { border: 4px double #b34700 } .bad { color: #b34700; font-weight: bold }\n"
    "table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }\n"
    "th, td { text-align: left; vertical-align: top; padding: .15em .8em .15em 0; border-bottom: 1px solid #ddd }\n"
    "th { white-space: nowrap } tr, figure, li { break-inside: avoid } thead { display: table-header-group }\n"
    ".summary { width: auto } .schedule :is(td, th):nth-child(n+4):nth-child(-n+7) { text-align: right; white-space: nowrap }\n"
    ".sheet { break-before: page }\n"
    "figure { margin: 1em 0 } figcaption, footer { font-size: 9pt; color: #444 } footer { margin-top: 2em }\n"
    "svg { display: block; width: 100%; border: 1px solid #888; box-sizing: border-box; print-color-adjust: exact }\n"
    "@media print { body { margin: 0; max-width: none; padding: 0 } }\n"
    "</style>\n";

char *
skein_report_dup_clock (const SkeinExportContext *context, double time_s)
{
  g_autoptr (GDateTime) time =
      context->epoch != NULL
          ? g_date_time_add (context->epoch, llround (time_s) * G_TIME_SPAN_SECOND)
          : NULL;

  if (time == NULL)
    return g_strdup_printf (_ ("%.0f s"), time_s);
  return g_date_time_format (time, g_date_time_get_day_of_year (time)
                                               == g_date_time_get_day_of_year (context->epoch)
                                           && fabs (time_s) < 2 * 86400
                                       ? "%T"
                                       : "%F %T");
}

void
skein_report_begin_table (GString *html,
                          const char *title,
                          const char *class,
                          const char *const *headings)
{
  skein_markup_put (html, "h2", title);
  g_string_append_printf (html, "\n<table class=\"%s\"><thead><tr>", class);
  for (; *headings != NULL; headings++)
    skein_markup_put (html, "th", *headings);
  g_string_append (html, "</tr></thead><tbody>\n");
}

static void
put_figure (GString *html, const char *label, char *value)
{
  skein_markup_put (g_string_append (html, "<tr>"), "th", label);
  skein_markup_take (html, "td", value);
  g_string_append (html, "</tr>\n");
}

static void
write_verdict (const SkeinExportContext *context, GString *html)
{
  const GPtrArray *warnings = context->result->warnings;

  g_string_append (html, warnings->len > 0 ? "<p class=\"verdict bad\">" : "<p class=\"verdict\">");
  for (guint k = 0; k < warnings->len; k++)
    skein_markup_append (g_string_append (html, k > 0 ? "<br>" : ""), warnings->pdata[k]);
  if (warnings->len == 0)
    skein_markup_append (
        html, context->verdict != NULL
                  ? _ ("Checked on export: these flights have no conflicts and keep every rule.")
                  : _ ("There are no flights."));
  g_string_append (html, "</p>\n");
}

static void
write_margins (const SkeinExportContext *context, GString *html)
{
  SkeinMargins margins = skein_margins_of_plan (context->scenario);
  g_autofree char *text = skein_wording_margins (&margins, skein_wording_metres);

  if (text == NULL)
    return;
  g_string_append (html, margins.n_spheres > 0 ? "<p class=\"bad\">" : "<p>");
  skein_markup_append (html, text);
  g_string_append (html, "</p>\n");
}

/* The verdict holds only with these, so they come straight after it. */
static void
write_exemptions (const SkeinScenario *scenario, GString *html)
{
  g_autoptr (SkeinExemptions) exemptions = skein_exemptions_new (scenario);
  g_auto (GStrv) sentences = skein_exemptions_describe (exemptions, MAX_NAMES_SHOWN);

  if (sentences[0] == NULL)
    return;
  skein_markup_put (html, "h2", _ ("Permits and Ignored Zones"));
  g_string_append (html, "\n<ul>\n");
  for (guint k = 0; sentences[k] != NULL; k++)
    skein_markup_put (html, "li", sentences[k]);
  g_string_append (html, "\n</ul>\n");
}

static void
write_summary (const SkeinExportContext *context, GString *html)
{
  const SkeinScenario *scenario = context->scenario;
  SkeinSpan span = { INFINITY, -INFINITY };
  double length_m = 0, delay_s = 0;
  guint n_flown = 0;

  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);
      SkeinSpan own;

      if (!skein_flight_is_flown (sortie->flight))
        continue;
      own = skein_waypoints_get_span (sortie->flight->waypoints);
      span = (SkeinSpan){ skein_min (span.from, own.from), skein_max (span.until, own.until) };
      length_m += skein_waypoints_get_length_m (sortie->flight->waypoints);
      delay_s = skein_max (delay_s, own.from - sortie->operation->depart_s);
      n_flown++;
    }
  skein_markup_put (html, "h2", _ ("Summary"));
  g_string_append (html, "\n<table class=\"summary\">\n");
  if (context->epoch != NULL)
    put_figure (html, _ ("Date and time zone"), g_date_time_format (context->epoch, "%F, UTC%:z"));
  put_figure (
      html, _ ("Operations in the scenario"),
      g_strdup_printf ("%u", scenario->operations->len - skein_scenario_count_ferries (scenario)));
  if (scenario->drones->len > 0)
    {
      put_figure (html, _ ("Drones"), g_strdup_printf ("%u", scenario->drones->len));
      put_figure (html, _ ("Ferries"),
                  g_strdup_printf ("%u", skein_scenario_count_ferries (scenario)));
    }
  put_figure (html, _ ("Flights in this briefing"), g_strdup_printf ("%u", n_flown));
  if (n_flown > 0)
    {
      put_figure (html, _ ("First take-off"), skein_report_dup_clock (context, span.from));
      put_figure (html, _ ("Last landing"), skein_report_dup_clock (context, span.until));
      put_figure (html, _ ("Distance flown"), g_strdup_printf (_ ("%.1f km"), length_m / 1000));
      put_figure (html, _ ("Longest ground delay"), g_strdup_printf (_ ("%.0f s"), delay_s));
    }
  if (scenario->planned_by.solver != NULL)
    put_figure (html, _ ("Solver"), skein_wording_planned_by (scenario));
  put_figure (html, _ ("Cruising heights"),
              g_strdup_printf (_ ("%g to %g m above the ground"), scenario->airspace.floor_m,
                               scenario->airspace.ceiling_m));
  put_figure (html, _ ("Terrain"),
              g_strdup (scenario->terrain == NULL ? _ ("None: the ground is taken as flat")
                        : scenario->terrain->source != NULL ? scenario->terrain->source
                                                            : _ ("From an unnamed source")));
  g_string_append (html, "</table>\n");
}

static void
write_problems (const SkeinExportContext *context, GString *html)
{
  const SkeinExport *result = context->result;

  skein_markup_put (html, "h2", _ ("Problems"));
  if (result->n_conflicts + result->n_faults + result->n_rejected == 0)
    {
      skein_markup_put (html, "p", _ ("None."));
      return;
    }
  g_string_append (html, "\n<ul>\n");
  for (guint k = 0; k < result->n_conflicts; k++)
    skein_markup_take (html, "li", skein_wording_conflict (context->verdict->conflicts->pdata[k]));
  for (guint k = 0; k < result->n_faults; k++)
    {
      const SkeinFault *fault = &g_array_index (context->verdict->faults, SkeinFault, k);

      skein_markup_take (html, "li",
                         g_strdup_printf (_ ("Fault: “%s”: %s"), fault->operation, fault->message));
    }
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinFlight *flight = g_array_index (context->sorties, SkeinSortie, k).flight;

      if (flight != NULL && flight->rejected != NULL)
        skein_markup_take (html, "li", skein_wording_rejection (flight));
    }
  g_string_append (html, "\n</ul>\n");
}

static void
put_place (GString *html, GHashTable *ports, const char *id, SkeinLonLat position)
{
  const SkeinItem *port = id != NULL ? g_hash_table_lookup (ports, id) : NULL;
  char lat[SKEIN_NUMBER_SIZE], lon[SKEIN_NUMBER_SIZE];

  skein_markup_take (
      html, "td",
      id != NULL ? g_strdup (port != NULL ? skein_item_get_title (port) : id)
                 : g_strjoin (", ", g_ascii_formatd (lat, sizeof lat, "%.5f", position.lat),
                              g_ascii_formatd (lon, sizeof lon, "%.5f", position.lon), NULL));
}

const char *
skein_report_describe_status (const SkeinSortie *sortie)
{
  if (skein_flight_was_given_up (sortie->flight))
    return _ ("Search gave up");
  if (!skein_flight_is_flown (sortie->flight))
    return sortie->flight == NULL ? _ ("Not planned") : _ ("Rejected");
  if (sortie->has_conflict || sortie->has_fault)
    return sortie->has_conflict ? _ ("Conflict") : _ ("Fault");
  if (sortie->flight->stops_skipped != NULL)
    return sortie->flight->diverted_to != NULL ? _ ("Diverted, skips stops") : _ ("Skips stops");
  if (sortie->flight->locked && sortie->flight->diverted_to == NULL
      && !sortie->flight->service_skipped)
    return _ ("Locked");
  if (sortie->flight->diverted_to != NULL)
    return sortie->flight->service_skipped ? _ ("Diverted, no service") : _ ("Diverted");
  return sortie->flight->service_skipped ? _ ("No service") : "";
}

char *
skein_report_dup_name (const SkeinOperation *operation)
{
  if (operation->is_ferry)
    return g_strdup_printf (_ ("Ferry (%s)"), operation->item.id);
  return operation->item.name != NULL
             ? g_strdup_printf ("%s (%s)", operation->item.name, operation->item.id)
             : g_strdup (operation->item.id);
}

static void
write_row (const SkeinExportContext *context,
           GString *html,
           GHashTable *ports,
           const SkeinSortie *sortie)
{
  const SkeinOperation *operation = sortie->operation;
  const SkeinAircraft *type =
      skein_scenario_find_aircraft (context->scenario, operation->aircraft, NULL);
  const char *drone = skein_sortie_get_drone (sortie);
  gboolean is_flown = skein_flight_is_flown (sortie->flight);

  g_string_append (
      html, !is_flown || sortie->has_conflict || sortie->has_fault ? "<tr class=\"bad\">" : "<tr>");
  skein_markup_take (html, "td", skein_report_dup_name (operation));
  put_place (html, ports, operation->start.port, operation->start.position);
  put_place (html, ports, skein_sortie_get_goal (sortie), operation->goal.position);
  if (is_flown)
    {
      SkeinSpan span = skein_waypoints_get_span (sortie->flight->waypoints);

      skein_markup_take (html, "td", skein_report_dup_clock (context, span.from));
      skein_markup_take (html, "td", skein_report_dup_clock (context, span.until));
      skein_markup_take (
          html, "td",
          g_strdup_printf (_ ("%.0f s"), skein_max (span.from - operation->depart_s, 0)));
      skein_markup_take (
          html, "td",
          g_strdup_printf (_ ("%.1f km"),
                           skein_waypoints_get_length_m (sortie->flight->waypoints) / 1000));
    }
  else
    g_string_append (html, "<td></td><td></td><td></td><td></td>");
  if (context->scenario->aircraft->len > 0)
    skein_markup_put (html, "td", type != NULL ? skein_aircraft_get_title (type) : _ ("None"));
  if (context->scenario->drones->len > 0)
    skein_markup_put (html, "td", drone != NULL ? drone : "");
  skein_markup_put (html, "td", skein_report_describe_status (sortie));
  g_string_append (html, "</tr>\n");
}

static double
get_takeoff_s (const SkeinSortie *sortie)
{
  return skein_flight_is_flown (sortie->flight)
             ? skein_waypoints_get_span (sortie->flight->waypoints).from
             : G_MAXDOUBLE;
}

static int
compare_takeoffs (gconstpointer a, gconstpointer b)
{
  return skein_compare (get_takeoff_s (a), get_takeoff_s (b));
}

static void
write_schedule (const SkeinExportContext *context, GString *html)
{
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (context->scenario, SKEIN_ITEM_PORT);
  g_autoptr (GArray) sorties = g_array_copy (context->sorties);
  const char *headings[11] = { _ ("Operation"), _ ("From"),  _ ("To"),      _ ("Take-off"),
                               _ ("Landing"),   _ ("Delay"), _ ("Distance") };
  guint n_headings = g_strv_length ((char **)headings);

  if (context->scenario->aircraft->len > 0)
    headings[n_headings++] = _ ("Type");
  if (context->scenario->drones->len > 0)
    headings[n_headings++] = _ ("Drone");
  headings[n_headings] = _ ("Note");
  g_array_sort (sorties, compare_takeoffs);
  skein_report_begin_table (html, _ ("Schedule"), "schedule", headings);
  for (guint k = 0; k < sorties->len; k++)
    write_row (context, html, ports, &g_array_index (sorties, SkeinSortie, k));
  g_string_append (html, "</tbody></table>\n");
  skein_write_report_usage (context, sorties, html);
}

static void
write_call (const SkeinExportContext *context,
            GString *html,
            const SkeinSortie *sortie,
            const SkeinCall *call)
{
  skein_markup_put (g_string_append (html, "<tr>"), "td", skein_item_get_title (sortie->operation));
  skein_markup_take (html, "td", g_strdup_printf ("%u", call->number));
  put_place (html, NULL, NULL, call->stop->position);
  skein_markup_take (html, "td", skein_wording_stop (call->stop, call->height_m));
  if (!isnan (call->at.time_s))
    skein_markup_take (html, "td", skein_report_dup_clock (context, call->at.time_s));
  else
    skein_markup_put (html, "td", call->is_skipped ? _ ("Skipped") : _ ("Not visited"));
  g_string_append (html, "</tr>\n");
}

static void
write_stops (const SkeinExportContext *context, GString *html)
{
  g_autoptr (GArray) sorties = g_array_copy (context->sorties);
  gboolean is_begun = FALSE;

  g_array_sort (sorties, compare_takeoffs);
  for (guint k = 0; k < sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (sorties, SkeinSortie, k);
      g_autoptr (GArray) calls = skein_sortie_list_calls (sortie, context->scenario);

      if (calls->len == 0 || !skein_flight_is_flown (sortie->flight))
        continue;
      if (!is_begun)
        skein_report_begin_table (html, _ ("Stops"), "stops",
                                  (const char *[]){ _ ("Operation"), _ ("Stop"), _ ("Position"),
                                                    _ ("Action"), _ ("Arrival"), NULL });
      is_begun = TRUE;
      for (guint n = 0; n < calls->len; n++)
        write_call (context, html, sortie, &g_array_index (calls, SkeinCall, n));
    }
  if (is_begun)
    g_string_append (html, "</tbody></table>\n");
}

static void
write_event (const SkeinExportContext *context,
             GString *html,
             GHashTable *chosen,
             const SkeinEventRecord *record)
{
  static const char *const additions[] = { N_ ("New port: %s"), N_ ("New zone: %s"),
                                           N_ ("New operation: %s"), N_ ("New traffic: %s") };
  g_autofree char *clock = skein_report_dup_clock (context, record->at_s);

  skein_markup_take (html, "h3", g_strjoin (" — ", clock, record->name, NULL));
  g_string_append (html, "\n<ul>\n");
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < record->added[kind]->len; k++)
      skein_markup_take (
          html, "li", g_strdup_printf (_ (additions[kind]), (char *)record->added[kind]->pdata[k]));
  if (record->brought_wind)
    skein_markup_put (html, "li", _ ("New wind"));
  for (guint k = 0; k < record->changes->len; k++)
    {
      const SkeinChange *change = &g_array_index (record->changes, SkeinChange, k);
      /* The flight as it is now is this event's work only if no later one changed it. */
      const SkeinSortie *sortie = g_hash_table_lookup (chosen, change->operation);

      if (sortie != NULL)
        skein_markup_take (
            html, "li",
            skein_wording_change (
                change,
                record == context->scenario->events->pdata[context->scenario->events->len - 1]
                    ? sortie->flight
                    : NULL));
    }
  if (record->changes->len == 0)
    skein_markup_put (html, "li", _ ("No change to a flight is recorded."));
  g_string_append (html, "\n</ul>\n");
}

static void
write_events (const SkeinExportContext *context, GString *html)
{
  const GPtrArray *events = context->scenario->events;
  g_autoptr (GHashTable) chosen = g_hash_table_new (g_str_hash, g_str_equal);

  skein_markup_put (html, "h2", _ ("Events"));
  if (events->len == 0)
    skein_markup_put (html, "p", _ ("None."));
  for (guint k = 0; k < context->sorties->len; k++)
    g_hash_table_insert (chosen,
                         g_array_index (context->sorties, SkeinSortie, k).operation->item.id,
                         &g_array_index (context->sorties, SkeinSortie, k));
  for (guint k = 0; k < events->len; k++)
    write_event (context, html, chosen, events->pdata[k]);
}

/* Where there are too many, those that are over by @from_s make room. */
static char *
dup_windows (const SkeinExportContext *context, const GArray *active, double from_s)
{
  GString *text;
  guint first = 0;

  if (active == NULL || active->len == 0)
    return g_strdup (active == NULL ? _ ("Always") : _ ("Never"));
  while (first + MAX_WINDOWS_SHOWN < active->len
         && g_array_index (active, SkeinSpan, first).until <= from_s)
    first++;
  text = g_string_new (NULL);
  for (guint k = 0; k < MIN (active->len, MAX_WINDOWS_SHOWN); k++)
    {
      SkeinSpan window = g_array_index (active, SkeinSpan, first + k);
      g_autofree char *from =
          isfinite (window.from) ? skein_report_dup_clock (context, window.from) : g_strdup ("…");
      g_autofree char *until =
          isfinite (window.until) ? skein_report_dup_clock (context, window.until) : g_strdup ("…");

      g_string_append_printf (text, "%s%s – %s", k > 0 ? "; " : "", from, until);
    }
  if (active->len > MAX_WINDOWS_SHOWN)
    g_string_append_printf (text, _ ("; further periods: %u"), active->len - MAX_WINDOWS_SHOWN);
  return g_string_free (text, FALSE);
}

static void
write_zones (const SkeinExportContext *context, GString *html)
{
  const GPtrArray *zones = context->scenario->zones;
  double from_s = skein_forecast_find_flown_s (context->scenario).from;

  if (zones->len == 0)
    return;
  skein_report_begin_table (
      html, _ ("Zones"), "zones",
      (const char *[]){ _ ("Zone"), _ ("Floor"), _ ("Ceiling"), _ ("Active"), NULL });
  for (guint k = 0; k < zones->len; k++)
    {
      const SkeinZone *zone = zones->pdata[k];

      skein_markup_put (g_string_append (html, "<tr>"), "td", skein_item_get_title (zone));
      skein_markup_take (html, "td", skein_level_dup_text (&zone->floor, _ ("Ground")));
      skein_markup_take (html, "td", skein_level_dup_text (&zone->ceiling, _ ("Unlimited")));
      skein_markup_take (html, "td",
                         zone->ignored ? g_strdup (_ ("Ignored"))
                                       : dup_windows (context, zone->active, from_s));
      g_string_append (html, "</tr>\n");
    }
  g_string_append (html, "</tbody></table>\n");
}

static void
write_types (const SkeinScenario *scenario, GString *html)
{
  if (scenario->aircraft->len == 0)
    return;
  skein_report_begin_table (html, _ ("Aircraft Types"), "types",
                            (const char *[]){ _ ("Type"), _ ("Autopilot"), _ ("Speeds"),
                                              _ ("Buffer"), _ ("Source"), NULL });
  for (guint k = 0; k < scenario->aircraft->len; k++)
    {
      const SkeinAircraft *type = scenario->aircraft->pdata[k];

      skein_markup_put (g_string_append (html, "<tr>"), "td", skein_aircraft_get_title (type));
      skein_markup_put (html, "td", skein_wording_autopilot (type->autopilot));
      skein_markup_take (html, "td",
                         g_strdup_printf (_ ("%g m/s; up %g m/s; down %g m/s"),
                                          MIN (type->speed_mps, type->airspeed_mps),
                                          type->climb_mps, type->descent_mps));
      skein_markup_take (html, "td", skein_wording_buffer (type->buffer));
      skein_markup_put (html, "td", type->source != NULL ? type->source : "");
      g_string_append (html, "</tr>\n");
    }
  g_string_append (html, "</tbody></table>\n");
}

gboolean
skein_write_report (SkeinExportContext *context, GError **error)
{
  const char *title =
      context->scenario->name != NULL ? context->scenario->name : _ ("Flight Briefing");
  GString *html = g_string_new ("<!DOCTYPE html>\n<html lang=\"");

  /* Translators: the code of your language, as HTML has it. */
  skein_markup_append (html, C_ ("language", "en"));
  g_string_append (
      html,
      "\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n");
  skein_markup_put (html, "title", title);
  g_string_append (g_string_append (html, style), "</head>\n<body>\n");
  skein_markup_put (html, "h1", title);
  write_verdict (context, html);
  write_margins (context, html);
  write_exemptions (context->scenario, html);
  skein_write_report_map (context, html);
  write_summary (context, html);
  if (context->verdict != NULL)
    write_problems (context, html);
  skein_write_report_wind (context, html);
  write_schedule (context, html);
  write_stops (context, html);
  write_events (context, html);
  write_types (context->scenario, html);
  write_zones (context, html);
  skein_write_report_days (context, html);
  skein_markup_take (html, "footer", g_strdup_printf (_ ("Made with Skein %s."), SKEIN_VERSION));
  skein_export_context_add_file (
      context, NULL, g_string_free_to_bytes (g_string_append (html, "\n</body>\n</html>\n")));
  return TRUE;
}
