#include "config.h"

#include "formats/export/skein-wording.h"

#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

char *
skein_wording_conflict (const SkeinConflict *conflict)
{
  const char *first = conflict->between[0], *second = conflict->between[1];
  char lon[SKEIN_NUMBER_SIZE], lat[SKEIN_NUMBER_SIZE];
  g_autofree char *place = g_strdup_printf (
      "[%s, %s]", skein_number_format (lon, skein_number_round (conflict->at.lon, 6)),
      skein_number_format (lat, skein_number_round (conflict->at.lat, 6)));

  if (conflict->kind == SKEIN_CONFLICT_ZONE)
    return g_strdup_printf (_ ("“%s” comes too near the zone “%s” at %.1f s, at %s."), first,
                            second, conflict->at.time_s, place);
  if (isnan (conflict->distance_m))
    return g_strdup_printf (_ ("“%s” and “%s” come too near at %.1f s, at %s."), first, second,
                            conflict->at.time_s, place);
  return g_strdup_printf (_ ("“%s” and “%s” are %.2f m apart at %.1f s, at %s."), first, second,
                          conflict->distance_m, conflict->at.time_s, place);
}

static void G_GNUC_PRINTF (2, 3) add_sentence (GString *text, const char *format, ...)
{
  va_list arguments;

  if (text->len > 0)
    g_string_append_c (text, ' ');
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
}

static void
add_cause (GString *text, const SkeinChange *change)
{
  const char *id = change->operation, *other = change->because_of;

  if (change->cause == SKEIN_CAUSE_EMERGENCY)
    add_sentence (text, _ ("“%s” has an emergency."), id);
  else if (change->cause == SKEIN_CAUSE_NEW)
    add_sentence (text, _ ("“%s” is new."), id);
  else if (change->cause == SKEIN_CAUSE_GAVE_WAY && other == NULL)
    add_sentence (text, _ ("“%s” gives way."), id);
  else if (change->cause == SKEIN_CAUSE_GAVE_WAY)
    add_sentence (text, _ ("“%s” gives way to “%s”."), id, other);
  else if (other == NULL)
    add_sentence (text, _ ("The route of “%s” was blocked."), id);
  else if (change->cause == SKEIN_CAUSE_ZONE)
    add_sentence (text, _ ("The route of “%s” met the zone “%s”."), id, other);
  else
    add_sentence (text, _ ("The route of “%s” met the traffic “%s”."), id, other);
}

char *
skein_wording_change (const SkeinChange *change, const SkeinFlight *after)
{
  GString *text = g_string_new (NULL);

  add_cause (text, change);
  if (after != NULL && !skein_flight_is_flown (after))
    add_sentence (text, _ ("It does not fly."));
  if (after != NULL && after->diverted_to != NULL)
    add_sentence (text, _ ("It lands at “%s”."), after->diverted_to);
  if (after != NULL && after->service_skipped)
    add_sentence (text, _ ("Its service is dropped."));
  if (change->added_s != 0 || change->added_m != 0)
    add_sentence (text, _ ("Time: %+.1f s. Distance: %+.0f m."), change->added_s, change->added_m);
  return g_string_free (text, FALSE);
}
