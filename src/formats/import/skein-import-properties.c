/* Finds a name, a kind, a radius and limits among the attributes of a plain GIS feature. No
 * standard names these, so the lists here hold what publishers use. Names are compared in lower
 * case, without spaces or punctuation. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include <glib/gi18n-lib.h>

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

/* A limit's unit or reference: its own, as in "upper_uom", or else one that both limits share. */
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
