/* UAS geographical zones: EUROCAE ED-269, and the attributes of its successor ED-318.
 *
 * ED-318 is GeoJSON, so its reader is skein-read-geojson.c, which calls this one for a zone's
 * properties. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"

#include <glib/gi18n-lib.h>

#define EVERY_DAY 0x7f
#define FARTHEST_EAST_S (14 * 3600) /* of any time zone, ahead of UTC */

static guint
read_days (SkeinFeature *feature, SkeinJson *json, SkeinJsonNode list)
{
  static const char *const names[] = { "MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN", "ANY" };
  guint days = 0;

  for (SkeinJsonNode node = skein_loose_first (json, list); node;
       node = skein_loose_next (json, list, node))
    {
      guint k = 0;

      while (k < G_N_ELEMENTS (names) && !skein_json_equals (json, node, names[k]))
        k++;
      if (k == G_N_ELEMENTS (names))
        skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                              _ ("A day in its schedule is unclear, so it applies on every day."));
      days |= k < 7 ? 1u << k : EVERY_DAY;
    }
  return days != 0 ? days : EVERY_DAY;
}

/* Reads one end of a day's hours, which is a clock or else an event. FALSE if it is neither. */
static gboolean
read_hour (SkeinFeature *feature,
           const char *time,
           const char *event_name,
           SkeinMoment *clock,
           SkeinSunEvent *event)
{
  *clock = (SkeinMoment){ .offset_s = NAN };
  if (skein_scan_clock (time, clock))
    {
      if (isnan (clock->offset_s))
        skein_feature_remark (
            feature, SKEIN_IMPORT_TAKEN,
            _ ("A time without a time zone was read as UTC, as is usual in aviation."));
      return TRUE;
    }
  for (guint k = SKEIN_SUN_DAWN; skein_sun_event_names[k] != NULL; k++)
    if (g_strcmp0 (event_name != NULL ? event_name : time, skein_sun_event_names[k]) == 0)
      *event = k;
  *clock = (SkeinMoment){ .offset_s = NAN };
  return *event != SKEIN_SUN_NONE;
}

static SkeinDaily
read_daily (SkeinFeature *feature, SkeinJson *json, SkeinJsonNode object)
{
  g_autofree char *start = skein_loose_dup_text (json, object, "startTime");
  g_autofree char *end = skein_loose_dup_text (json, object, "endTime");
  g_autofree char *start_event = skein_loose_dup_text (json, object, "startEvent");
  g_autofree char *end_event = skein_loose_dup_text (json, object, "endEvent");
  SkeinDaily daily = { .days = read_days (feature, json, skein_loose_member (json, object, "day")),
                       .from_s = 0,
                       .until_s = SKEIN_DAY_S };
  SkeinMoment from, until;

  if (start == NULL && end == NULL && start_event == NULL && end_event == NULL)
    return daily;
  if (!read_hour (feature, start, start_event, &from, &daily.start_event)
      || !read_hour (feature, end, end_event, &until, &daily.end_event))
    {
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED,
          _ ("Its hours are unclear, so it is active all of that day in any time zone, and through the night."));
      return (SkeinDaily){ .days = daily.days,
                           .until_s = 2.5 * SKEIN_DAY_S,
                           .offset_s = FARTHEST_EAST_S };
    }
  if (daily.start_event != SKEIN_SUN_NONE || daily.end_event != SKEIN_SUN_NONE)
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("Its hours follow the sun at its place, with a few minutes to spare."));
  daily.offset_s = isnan (from.offset_s) ? 0 : from.offset_s;
  daily.from_s = from.seconds;
  /* 23:59 stands for the end of the day, not for a minute in which one may fly. */
  daily.until_s = until.seconds >= SKEIN_DAY_S - 60 ? SKEIN_DAY_S : until.seconds;
  if (!isnan (until.offset_s))
    daily.until_s += daily.offset_s - until.offset_s;
  while (daily.until_s <= daily.from_s)
    daily.until_s += SKEIN_DAY_S;
  return daily;
}

static void
read_period (SkeinImportContext *context,
             SkeinFeature *feature,
             SkeinJson *json,
             SkeinJsonNode object)
{
  g_autofree char *permanent = skein_loose_dup_text (json, object, "permanent");
  g_autofree char *start = skein_loose_dup_text (json, object, "startDateTime");
  g_autofree char *end = skein_loose_dup_text (json, object, "endDateTime");
  g_autoptr (GArray) dailies = g_array_new (FALSE, FALSE, sizeof (SkeinDaily));

  for (guint k = 0; k < 2; k++)
    {
      SkeinJsonNode list = skein_loose_member (json, object, k == 0 ? "schedule" : "dailyPeriod");

      for (SkeinJsonNode node = skein_loose_first (json, list);
           node && dailies->len <= SKEIN_MAX_ITEMS; node = skein_loose_next (json, list, node))
        {
          SkeinDaily daily = read_daily (feature, json, node);

          g_array_append_val (dailies, daily);
        }
    }
  if (!skein_text_is_among (permanent, "YES Yes yes true"))
    {
      skein_import_context_add_period (context, feature, start, end, dailies);
      return;
    }
  feature->is_always_active = TRUE;
  if (end != NULL || dailies->len > 0)
    skein_feature_remark (
        feature, SKEIN_IMPORT_REPAIRED,
        _ ("It is marked as permanent but also has times; always active is the safer reading."));
}

gboolean
skein_read_geozone (SkeinImportContext *context,
                    SkeinFeature *feature,
                    SkeinJson *json,
                    SkeinJsonNode object)
{
  SkeinJsonNode extended = skein_loose_member (json, object, "extendedProperties");

  for (guint k = 0; k < 2; k++)
    {
      SkeinJsonNode list =
          skein_loose_member (json, object, k == 0 ? "applicability" : "limitedApplicability");

      for (SkeinJsonNode node = skein_loose_first (json, list); node;
           node = skein_loose_next (json, list, node))
        read_period (context, feature, json, node);
    }
  if (!skein_loose_member (json, object, "restriction")
      && !skein_loose_member (json, object, "variant")
      && !skein_loose_member (json, object, "zoneAuthority"))
    return FALSE;
  feature->id = skein_loose_dup_text (json, extended, "skeinId");
  if (feature->id == NULL)
    feature->id = skein_loose_dup_text (json, object, "identifier");
  feature->name = skein_loose_dup_text (json, object, "name");
  feature->country = skein_loose_dup_text (json, object, "country");
  feature->kind = skein_loose_dup_text (
      json, object, skein_loose_member (json, object, "restriction") ? "restriction" : "type");
  /* The two standards spell this differently. */
  if (g_strcmp0 (feature->kind, "REQ_AUTHORISATION") == 0)
    {
      g_free (feature->kind);
      feature->kind = g_strdup ("REQ_AUTHORIZATION");
    }
  if (g_strcmp0 (feature->kind, "NO_RESTRICTION") == 0)
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("It is published as NO_RESTRICTION, but flights avoid every zone. Leave that kind out to fly there."));
  return feature->country != NULL;
}

void
skein_read_geozone_limits (SkeinFeature *feature, SkeinJson *json, SkeinJsonNode volume)
{
  g_autofree char *unit = skein_loose_dup_text (json, volume, "uomDimensions");

  for (guint is_ceiling = 0; is_ceiling < 2; is_ceiling++)
    {
      g_autofree char *value =
          skein_loose_dup_text (json, volume, is_ceiling ? "upperLimit" : "lowerLimit");
      g_autofree char *reference = skein_loose_dup_text (
          json, volume, is_ceiling ? "upperVerticalReference" : "lowerVerticalReference");

      skein_feature_set_limit (feature, is_ceiling, value, unit, reference);
      if (value == NULL)
        skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED, "%s",
                              is_ceiling
                                  ? _ ("It has no upper limit, so it reaches all the way up.")
                                  : _ ("It has no lower limit, so it starts at the ground."));
    }
}

static void
read_zone (SkeinImportContext *context, SkeinJson *json, SkeinJsonNode object, guint number)
{
  g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (_ ("zone %u"), number));
  SkeinJsonNode list = skein_loose_member (json, object, "geometry");
  SkeinJsonNode volume = skein_loose_first (json, list);

  skein_read_geozone (context, &feature, json, object);
  if (volume == SKEIN_JSON_NONE)
    skein_import_context_skip (context, &feature, _ ("It has no geometry."));
  for (; volume && skein_import_context_goes_on (context);
       volume = skein_loose_next (json, list, volume))
    {
      SkeinJsonNode shape = skein_loose_member (json, volume, "horizontalProjection");
      guint n_remarks = feature.remarks->len, n_repairs = feature.repairs->len;

      skein_read_geozone_limits (&feature, json, volume);
      if (skein_loose_member (json, shape, "radius")
          && skein_json_equals (json, skein_loose_member (json, volume, "uomDimensions"), "FT"))
        skein_feature_remark (
            &feature, SKEIN_IMPORT_REPAIRED,
            _ ("Its heights are in feet, and its radius may be too; metres is the safer reading."));
      skein_read_geometry (context, &feature, json, shape);
      /* What was said of this volume does not hold for the next. */
      g_ptr_array_set_size (feature.remarks, n_remarks);
      g_ptr_array_set_size (feature.repairs, n_repairs);
    }
}

static gboolean
holds_zones (SkeinJson *json, SkeinJsonNode list)
{
  for (SkeinJsonNode node = skein_loose_first (json, list); node;
       node = skein_loose_next (json, list, node))
    if (skein_loose_member (json,
                            skein_loose_first (json, skein_loose_member (json, node, "geometry")),
                            "horizontalProjection"))
      return TRUE;
  return FALSE;
}

static gboolean
read_list (SkeinImportContext *context, SkeinJson *json, SkeinJsonNode list, guint *number)
{
  if (!holds_zones (json, list))
    return FALSE;
  context->result->format = "ED-269";
  skein_import_context_expect (context, skein_json_count (json, list), 0);
  for (SkeinJsonNode node = skein_loose_first (json, list);
       node && skein_import_context_goes_on (context); node = skein_loose_next (json, list, node))
    read_zone (context, json, node, ++*number);
  return TRUE;
}

gboolean
skein_read_ed269 (SkeinImportContext *context, SkeinJson *json)
{
  gboolean found = FALSE;
  guint number = 0;

  if (read_list (context, json, SKEIN_JSON_ROOT, &number))
    return TRUE;
  /* Each publisher has its own names for the lists, if it wraps them at all. */
  for (SkeinJsonNode list = skein_json_first (json, SKEIN_JSON_ROOT); list;
       list = skein_json_next (json, list))
    if (read_list (context, json, list, &number))
      found = TRUE;
  return found;
}
