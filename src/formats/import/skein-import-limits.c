/* Floors and ceilings, and the attributes of plain GIS features. Where a file is unclear, the
 * reading that makes the zone larger wins. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

/* Publishers write 99999 and the like, in metres or feet, for no ceiling. */
#define UNLIMITED_M 30000.0
#define MAX_GEOID_M 110.0

static void
fill_in (SkeinFeature *feature, SkeinStatedHeight *height, gboolean is_ceiling)
{
  if (height->unit_m == 0)
    {
      height->unit_m = is_ceiling ? 1 : SKEIN_FOOT_M;
      skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED, "%s",
                            is_ceiling ? _ ("Its ceiling has no unit; metres is the safer reading.")
                                       : _ ("Its floor has no unit; feet is the safer reading."));
    }
  if (height->datum == SKEIN_DATUM_UNSTATED)
    {
      height->datum = is_ceiling ? SKEIN_DATUM_GROUND : SKEIN_DATUM_SEA;
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED, "%s",
          is_ceiling ? _ ("Its ceiling has no reference; above the ground is the safer reading.")
                     : _ ("Its floor has no reference; above sea level is the safer reading."));
    }
  if (height->datum == SKEIN_DATUM_PRESSURE)
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("A flight level was read in the standard atmosphere; the day’s pressure can move it by a few hundred metres."));
}

/* In much of Europe, 1.500 ft is fifteen hundred feet. */
static gboolean
may_have_thousands (const char *text)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^\\s*1?[0-9](?<!^0)\\.[0-9]{2}0(?![0-9])", text);

  return match != NULL;
}

void
skein_feature_set_limit (SkeinFeature *feature,
                         gboolean is_ceiling,
                         const char *text,
                         const char *unit,
                         const char *reference)
{
  SkeinStatedHeight *height = is_ceiling ? &feature->ceiling : &feature->floor;
  g_autofree char *whole = NULL;

  *height = (SkeinStatedHeight){ NAN };
  if (text == NULL)
    return;
  feature->states_ceiling |= is_ceiling;
  whole = g_strstrip (
      g_strjoin (" ", text, unit != NULL ? unit : "", reference != NULL ? reference : "", NULL));
  if (!skein_scan_height (whole, height) || (!is_ceiling && isinf (height->value))
      || (is_ceiling
          && (height->value == 0 || (height->value < 0 && height->datum != SKEIN_DATUM_SEA))))
    {
      *height = (SkeinStatedHeight){ NAN };
      skein_feature_remark (feature, SKEIN_IMPORT_REPAIRED,
                            is_ceiling
                                ? _ ("Its ceiling, “%s”, is unclear, so it has none.")
                                : _ ("Its floor, “%s”, is unclear, so it starts at the ground."),
                            whole);
    }
  else if (isinf (height->value)
           || (height->value == 0 && !is_ceiling && height->datum <= SKEIN_DATUM_GROUND))
    *height = (SkeinStatedHeight){ NAN };
  else
    fill_in (feature, height, is_ceiling);
  if (is_ceiling && !isnan (height->value) && may_have_thousands (text))
    {
      height->value = round (height->value * 1000);
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED,
          _ ("The point in its ceiling, “%s”, may part thousands; that is the safer reading."),
          text);
    }
}

/* The highest or lowest that sea level lies above the ellipsoid within @zone. */
static double
find_geoid_m (SkeinImportContext *context,
              SkeinFeature *feature,
              const SkeinZone *zone,
              gboolean highest)
{
  g_autoptr (GArray) ring = skein_zone_is_circle (zone)
                                ? skein_ring_new_circle (zone->centre, zone->radius_m, TRUE)
                                : g_array_ref (zone->rings->pdata[0]);
  double extreme_m = highest ? -MAX_GEOID_M : MAX_GEOID_M;

  if (context->geoid == NULL)
    context->geoid = skein_geoid_new (NULL);
  if (context->geoid == NULL)
    {
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED,
          _ ("A limit is above the ellipsoid and the geoid grid is not installed, so it was moved outwards by 110 m."));
      return -extreme_m;
    }
  skein_feature_remark (
      feature, SKEIN_IMPORT_TAKEN,
      _ ("A limit above the ellipsoid was converted to one above sea level (EGM96)."));
  for (guint k = 0; k < ring->len; k++)
    extreme_m = (highest ? skein_max : skein_min) (
        extreme_m, skein_geoid_height_m (context->geoid, g_array_index (ring, SkeinLonLat, k)));
  return extreme_m;
}

static SkeinLevel
make_level (SkeinImportContext *context,
            SkeinFeature *feature,
            const SkeinZone *zone,
            gboolean is_ceiling)
{
  SkeinStatedHeight height = is_ceiling ? feature->ceiling : feature->floor;
  double height_m = height.value * height.unit_m;

  if (!(fabs (height_m) < UNLIMITED_M))
    return (SkeinLevel){ SKEIN_LEVEL_NONE };
  if (height.datum == SKEIN_DATUM_ELLIPSOID)
    height_m -= find_geoid_m (context, feature, zone, !is_ceiling);
  return (SkeinLevel){ height.datum == SKEIN_DATUM_GROUND ? SKEIN_LEVEL_AGL : SKEIN_LEVEL_AMSL,
                       skein_number_round (height_m, 4) };
}

void
skein_import_context_set_levels (SkeinImportContext *context,
                                 SkeinFeature *feature,
                                 SkeinZone *zone)
{
  zone->floor = make_level (context, feature, zone, FALSE);
  zone->ceiling = make_level (context, feature, zone, TRUE);
  if (zone->floor.reference != SKEIN_LEVEL_NONE && zone->floor.reference == zone->ceiling.reference
      && zone->floor.height_m > zone->ceiling.height_m)
    {
      zone->ceiling = zone->floor;
      zone->floor = (SkeinLevel){ SKEIN_LEVEL_NONE };
      skein_feature_remark (
          feature, SKEIN_IMPORT_REPAIRED,
          _ ("Its floor is above its ceiling, so it reaches from the ground to the higher of the two."));
    }
}

GHashTable *
skein_properties_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

void
skein_properties_add (GHashTable *properties, const char *name, const char *value)
{
  g_autofree char *trimmed = g_strstrip (g_utf8_make_valid (value != NULL ? value : "", -1));
  GString *key;

  if (name == NULL || trimmed[0] == '\0')
    return;
  key = g_string_new (NULL);
  for (const char *c = name; *c != '\0'; c++)
    if (g_ascii_isalnum (*c) || (guchar)*c >= 0x80)
      g_string_append_c (key, g_ascii_tolower (*c));
  g_hash_table_insert (properties, g_string_free (key, FALSE), g_steal_pointer (&trimmed));
}

/* The value of the first of @names, parted by spaces, that is there with @suffix after it. */
static const char *
look_up (GHashTable *properties, const char *names, const char *suffix)
{
  const char *value = NULL;

  for (const char *name = names; value == NULL && *name != '\0'; name += strspn (name, " "))
    {
      gsize length = strcspn (name, " ");
      char key[64];

      g_strlcpy (key, name, MIN (length + 1, sizeof key));
      g_strlcat (key, suffix, sizeof key);
      value = g_hash_table_lookup (properties, key);
      name += length;
    }
  return value;
}

static const char *
look_up_detail (GHashTable *properties,
                const char *names,
                const char *const *suffixes,
                const char *shared)
{
  const char *value = NULL;

  for (guint k = 0; value == NULL && suffixes[k] != NULL; k++)
    value = look_up (properties, names, suffixes[k]);
  return value != NULL ? value : look_up (properties, shared, "");
}

static void
read_limit (SkeinFeature *feature, GHashTable *properties, gboolean is_ceiling)
{
  static const char *const unit_suffixes[] = { "uom", "unit", "units", NULL };
  static const char *const reference_suffixes[] = { "ref",   "reference", "verticalreference",
                                                    "datum", "code",      NULL };
  /* What the end of a name says of its value. */
  static const char *const endings[][2] = {
    { "", "" },
    { "m", "m" },
    { "meters", "m" },
    { "metres", "m" },
    { "ft", "ft" },
    { "feet", "ft" },
    { "agl", "AGL" },
    { "amsl", "AMSL" },
    { "msl", "AMSL" },
    { "magl", "m AGL" },
    { "aglm", "m AGL" },
    { "ftagl", "ft AGL" },
    { "aglft", "ft AGL" },
    { "mamsl", "m AMSL" },
    { "amslm", "m AMSL" },
    { "ftmsl", "ft AMSL" },
    { "ftamsl", "ft AMSL" },
  };
  const char *names =
      is_ceiling
          ? "ceiling upper upperlimit upperval upperalt top maxalt maxaltitude altmax maxheight"
          : "floor lower lowerlimit lowerval loweralt bottom minalt minaltitude altmin minheight";

  for (guint k = 0; k < G_N_ELEMENTS (endings); k++)
    {
      const char *value = look_up (properties, names, endings[k][0]);
      g_autofree char *text = NULL;

      if (value == NULL)
        continue;
      text = g_strjoin (" ", value, endings[k][1], NULL);
      skein_feature_set_limit (
          feature, is_ceiling, text,
          look_up_detail (properties, names, unit_suffixes, "uom uomdimensions units"),
          look_up_detail (properties, names, reference_suffixes,
                          "verticalreference altitudereference"));
      return;
    }
}

static void
read_radius (SkeinFeature *feature, GHashTable *properties)
{
  static const char *const units[] = { "m", "meters", "metres", "", "km", "nm", "ft", "feet" };

  for (guint k = 0; k < G_N_ELEMENTS (units); k++)
    {
      const char *value = look_up (properties, "radius", units[k]);
      const char *unit = units[k][0] != '\0'
                             ? units[k]
                             : look_up (properties, "radiusunit radiusunits radiusuom", "");
      g_autofree char *one = g_strconcat ("1 ", unit, NULL);

      if (value == NULL)
        continue;
      /* The value's own unit overrules the name's. */
      feature->radius_m =
          skein_scan_length_m (value)
          * (g_ascii_isdigit (value[strlen (value) - 1]) ? skein_scan_length_m (one) : 1);
      return;
    }
}

static void
set_unless_known (char **text, const char *value)
{
  if (*text == NULL)
    *text = skein_text_dup_short (value);
}

void
skein_feature_read_properties (SkeinFeature *feature, GHashTable *properties)
{
  const char *facility_ceiling = look_up (properties, "ceiling", "");

  set_unless_known (
      &feature->name,
      look_up (properties, "name title label nom naam nombre nome bezeichnung cityname 名称", ""));
  set_unless_known (&feature->id, look_up (properties, "id identifier ident", ""));
  set_unless_known (&feature->kind,
                    look_up (properties, "restriction kind type class category", ""));
  /* A bare code number is no use as a kind to choose by. */
  if (!isnan (skein_scan_number (feature->kind)))
    g_clear_pointer (&feature->kind, g_free);
  read_radius (feature, properties);
  if (facility_ceiling != NULL && look_up (properties, "apt1icao apt1faaid apt1laanc", "") != NULL)
    {
      skein_feature_set_limit (feature, FALSE, facility_ceiling, "ft", "AGL");
      skein_feature_remark (
          feature, SKEIN_IMPORT_TAKEN,
          _ ("In an FAA facility map, CEILING is the highest that a drone may fly, in feet above the ground, so the zone starts there."));
      return;
    }
  read_limit (feature, properties, FALSE);
  read_limit (feature, properties, TRUE);
}
