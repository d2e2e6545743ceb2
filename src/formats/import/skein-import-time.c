/* Turns dates and weekly schedules into seconds after the epoch.
 *
 * A document has only plain windows, so a weekly schedule is spelt out over a horizon around the
 * scenario's departures. Beyond the horizon the zone counts as active. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"
#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

#define HORIZON_DAYS 31
#define MAX_HORIZON_DAYS 400
#define THURSDAY 3 /* 1 January 1970 */

static double
get_epoch_unix_s (const SkeinImportContext *context)
{
  return g_date_time_to_unix (context->epoch) + g_date_time_get_microsecond (context->epoch) / 1e6;
}

gboolean
skein_import_context_set_epoch (SkeinImportContext *context, const char *text, GError **error)
{
  const GPtrArray *operations = context->into->operations;
  SkeinSpan departures = { operations->len > 0 ? INFINITY : 0,
                           operations->len > 0 ? -INFINITY : 0 };

  if (text == NULL)
    return TRUE;
  context->epoch = skein_epoch_parse (text, error);
  if (context->epoch == NULL)
    return FALSE;
  context->result->epoch = g_strdup (text);
  for (guint k = 0; k < operations->len; k++)
    {
      double depart_s = ((const SkeinOperation *)operations->pdata[k])->depart_s;

      departures = (SkeinSpan){ skein_min (departures.from, depart_s),
                                skein_max (departures.until, depart_s) };
    }
  context->horizon.from = departures.from - SKEIN_DAY_S;
  context->horizon.until = skein_min (departures.until + HORIZON_DAYS * SKEIN_DAY_S,
                                      departures.from + MAX_HORIZON_DAYS * SKEIN_DAY_S);
  return TRUE;
}

double
skein_import_context_seconds (const SkeinImportContext *context,
                              SkeinMoment moment,
                              double offset_s)
{
  return skein_number_round (moment.seconds - (isnan (moment.offset_s) ? offset_s : moment.offset_s)
                                 - get_epoch_unix_s (context),
                             3);
}

double
skein_import_context_scan_time (SkeinImportContext *context,
                                SkeinFeature *feature,
                                const char *text)
{
  double seconds = skein_scan_number (text), offset_s;
  SkeinMoment moment;
  gboolean is_clock = skein_scan_clock (text, &moment);

  if (!is_clock && !skein_scan_date (text, &moment))
    {
      if (!(fabs (seconds) <= SKEIN_MAX_TIME_S))
        skein_feature_remark (
            feature, SKEIN_IMPORT_SKIPPED,
            _ ("“%s” is not a time. Write seconds after the epoch, 08:30, or 2030-04-01 08:30."),
            text);
      return seconds;
    }
  if (context->epoch == NULL)
    {
      context->result->wants_epoch = TRUE;
      skein_feature_remark (
          feature, SKEIN_IMPORT_SKIPPED,
          _ ("Its time is by the clock, but the scenario has no epoch to count from."));
      return 0;
    }
  offset_s = (double)g_date_time_get_utc_offset (context->epoch) / G_TIME_SPAN_SECOND;
  if (is_clock)
    moment.seconds += SKEIN_DAY_S
                      * floor ((get_epoch_unix_s (context)
                                + (isnan (moment.offset_s) ? offset_s : moment.offset_s))
                               / SKEIN_DAY_S);
  seconds = skein_import_context_seconds (context, moment, offset_s);
  if (fabs (seconds) > SKEIN_MAX_TIME_S)
    skein_feature_remark (feature, SKEIN_IMPORT_SKIPPED,
                          _ ("“%s” is more than 31 years from the epoch."), text);
  return seconds;
}

static double
read_end (const SkeinImportContext *context, SkeinFeature *feature, const char *text, double open_s)
{
  SkeinMoment moment;

  if (text == NULL)
    return open_s;
  if (!skein_scan_date (text, &moment))
    {
      skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                            _ ("The date “%s” is unclear, so that end of its period is open."),
                            text);
      return open_s;
    }
  if (moment.is_whole_day && open_s > 0)
    moment.seconds += SKEIN_DAY_S;
  if (isnan (moment.offset_s))
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("A time without a time zone was read as UTC, as is usual in aviation."));
  return skein_import_context_seconds (context, moment, 0);
}

/* Adds the part of a window that lies within @period. An end beyond a document's limits is open. */
static void
add_window (SkeinFeature *feature, SkeinSpan period, double from_s, double until_s)
{
  SkeinSpan window = { skein_max (period.from, from_s), skein_min (period.until, until_s) };

  if (window.from >= window.until)
    return;
  window.from =
      window.from < -SKEIN_MAX_TIME_S ? -INFINITY : skein_min (window.from, SKEIN_MAX_TIME_S);
  window.until =
      window.until > SKEIN_MAX_TIME_S ? INFINITY : skein_max (window.until, -SKEIN_MAX_TIME_S);
  g_array_append_val (feature->active, window);
}

static void
add_daily (const SkeinImportContext *context,
           SkeinFeature *feature,
           SkeinSpan period,
           SkeinDaily daily)
{
  double epoch_s = get_epoch_unix_s (context);
  gint64 first = (gint64)floor ((epoch_s + context->horizon.from) / SKEIN_DAY_S) - 3;
  gint64 last = (gint64)floor ((epoch_s + context->horizon.until) / SKEIN_DAY_S) + 1;

  for (gint64 day = first; day <= last; day++)
    {
      double midnight_s = day * SKEIN_DAY_S - daily.offset_s - epoch_s;
      gint64 weekday = ((day + THURSDAY) % 7 + 7) % 7; /* also before 1970 */

      if (daily.days & 1u << weekday)
        add_window (feature, period, midnight_s + daily.from_s, midnight_s + daily.until_s);
    }
}

void
skein_import_context_add_period (SkeinImportContext *context,
                                 SkeinFeature *feature,
                                 const char *start,
                                 const char *end,
                                 const GArray *dailies)
{
  gboolean is_weekly = dailies != NULL && dailies->len > 0;
  SkeinSpan period;
  double n_windows;

  if (start == NULL && end == NULL && !is_weekly)
    {
      feature->is_always_active = TRUE;
      return;
    }
  if (context->epoch == NULL)
    {
      context->result->wants_epoch = feature->is_always_active = TRUE;
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED,
          _ ("It has a schedule, but the scenario has no epoch to count from, so it is always active."));
      return;
    }
  period.from = read_end (context, feature, start, -INFINITY);
  period.until = read_end (context, feature, end, INFINITY);
  if (period.until <= period.from)
    {
      feature->is_always_active = TRUE;
      skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                            _ ("Its period does not end after it begins, so it is always active."));
    }
  if (feature->active == NULL)
    feature->active = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  if (!is_weekly)
    {
      add_window (feature, period, -INFINITY, INFINITY);
      return;
    }
  /* Counted as if each applied on every day. */
  n_windows = dailies->len * (context->horizon.until - context->horizon.from) / SKEIN_DAY_S;
  if (feature->active->len + n_windows > SKEIN_MAX_ITEMS)
    context->excess = SKEIN_EXCESS_FILE;
  if (!skein_import_context_count_points (context, n_windows))
    return;
  for (guint k = 0; k < dailies->len; k++)
    add_daily (context, feature, period, g_array_index (dailies, SkeinDaily, k));
  add_window (feature, period, -INFINITY, context->horizon.from);
  add_window (feature, period, context->horizon.until, INFINITY);
  if (period.until > context->horizon.until)
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("Its weekly schedule was spelt out up to %.0f days after the epoch; from then on it counts as active throughout its period."),
        context->horizon.until / SKEIN_DAY_S);
}
