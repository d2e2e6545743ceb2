/* The published schemas of attributes. Each is known by attributes that come together, since one
 * name alone can mean opposite things: a facility map's CEILING is where its zone begins. */

#include "config.h"

#include "formats/import/skein-import-schemas.h"

#include "base/skein-scan.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct
{
  const char *keys;
  SkeinGuess guess;
} Field;

static const Field facility_map[] = {
  { "ceiling", { { SKEIN_ROLE_FLOOR, "ft", "AGL" } } },
  { NULL },
};

static const Field faa_airspace[] = {
  { "lowerval", { { SKEIN_ROLE_FLOOR } } },
  { "loweruom", { { SKEIN_ROLE_FLOOR }, SKEIN_PART_UNIT } },
  { "lowercode", { { SKEIN_ROLE_FLOOR }, SKEIN_PART_REFERENCE } },
  { "upperval", { { SKEIN_ROLE_CEILING } } },
  { "upperuom", { { SKEIN_ROLE_CEILING }, SKEIN_PART_UNIT } },
  { "uppercode", { { SKEIN_ROLE_CEILING }, SKEIN_PART_REFERENCE } },
  { NULL },
};

static const Field faa_obstacles[] = {
  { "oas oasnumber", { { SKEIN_ROLE_ID } } },
  { "type typecode", { { SKEIN_ROLE_NAME } } },
  { "agl", { { SKEIN_ROLE_HEIGHT, "ft", "AGL" } } },
  { "accuracy horizontal", { { SKEIN_ROLE_RADIUS }, SKEIN_PART_ACCURACY } },
  { NULL },
};

static const Field overture[] = {
  { "height", { { SKEIN_ROLE_HEIGHT, "m" } } },
  { "numfloors", { { SKEIN_ROLE_STOREYS } } },
  { "roofheight", { { SKEIN_ROLE_HEIGHT }, SKEIN_PART_ROOF } },
  { NULL },
};

static const Field plateau[] = {
  { "measuredheight bldgmeasuredheight measuredhe 計測高さ height",
    { { SKEIN_ROLE_HEIGHT, "m" } } },
  { "storeysaboveground bldgstoreysaboveground storeysabo 地上階数", { { SKEIN_ROLE_STOREYS } } },
  { NULL },
};

static const Field osm[] = {
  { "height buildingheight", { { SKEIN_ROLE_HEIGHT, "m" } } },
  { "rooflevels rooflevel", { { SKEIN_ROLE_STOREYS }, SKEIN_PART_ROOF } },
  { "roofheight roofheigh", { { SKEIN_ROLE_HEIGHT }, SKEIN_PART_ROOF } },
  { "type minheight maxheight", { { SKEIN_ROLE_NONE } } },
  { NULL },
};

static const struct
{
  const char *title;
  /* A feature has one of the first, one of the second and none of the third. Each is a key, or a
   * name as it is written. */
  const char *signs[3];
  const Field *fields;
  gboolean is_closed; /* no other attribute is a measure */
} schemas[SKEIN_SCHEMA_NONE + 1] = {
  [SKEIN_SCHEMA_FACILITY_MAP] = { N_ ("an FAA facility map"),
                                  { "ceiling",
                                    "apt1icao apt1faaid apt1laanc apt1name mapeff arptcount" },
                                  facility_map,
                                  TRUE },
  /* With the other columns dropped, nothing tells which way up it is. */
  [SKEIN_SCHEMA_LIKE_FACILITY_MAP] = { NULL, { "CEILING", "UNIT", "floor" }, NULL, TRUE },
  [SKEIN_SCHEMA_FAA_AIRSPACE] = { N_ ("FAA airspace"),
                                  { "upperval", "uppercode" },
                                  faa_airspace,
                                  TRUE },
  [SKEIN_SCHEMA_FAA_OBSTACLES] = { N_ ("the FAA’s obstacle file"),
                                   { "oas oasnumber", "agl" },
                                   faa_obstacles,
                                   TRUE },
  [SKEIN_SCHEMA_OPENAIP] = { "OpenAIP",
                             { "upperlimitvalue lowerlimitvalue elevationvalue heightvalue",
                               "upperlimitreferencedatum lowerlimitreferencedatum elevationreferencedatum heightreferencedatum" } },
  [SKEIN_SCHEMA_OVERTURE] = { "Overture",
                              { "hasparts isunderground num_floors",
                                "sources hasparts isunderground subtype" },
                              overture,
                              TRUE },
  [SKEIN_SCHEMA_PLATEAU] = { "PLATEAU",
                             { "measuredheight bldgmeasuredheight measuredhe 計測高さ",
                               "measuredheight bldgmeasuredheight measuredhe 計測高さ" },
                             plateau,
                             TRUE },
  [SKEIN_SCHEMA_OSM] = { "OpenStreetMap",
                         { "building building:part building:levels man_made power aerialway amenity barrier landuse military osm_id osm_way_id @id",
                           "building building:part building:levels man_made aerialway amenity barrier landuse military osm_id osm_way_id @id voltage cables" },
                         osm },
};

#define N_SIGNS G_N_ELEMENTS (schemas[0].signs)

G_STATIC_ASSERT (SKEIN_SCHEMA_NONE *N_SIGNS <= 32);

guint
skein_schema_get_marks (const char *name, const char *key)
{
  guint marks = 0;

  for (guint k = 0; k < SKEIN_SCHEMA_NONE * N_SIGNS; k++)
    {
      const char *signs = schemas[k / N_SIGNS].signs[k % N_SIGNS];

      if (signs != NULL && (skein_text_is_among (key, signs) || skein_text_is_among (name, signs)))
        marks |= 1u << k;
    }
  return marks;
}

SkeinSchema
skein_schema_find (guint marks)
{
  guint schema = 0;

  /* The first two of its three bits, and not the third. */
  while (schema < SKEIN_SCHEMA_NONE && (marks >> schema * N_SIGNS & 7) != 3)
    schema++;
  return schema;
}

const char *
skein_schema_get_title (SkeinSchema schema)
{
  return schemas[schema].title != NULL ? _ (schemas[schema].title) : NULL;
}

SkeinGuess
skein_schema_correct (SkeinSchema schema, const char *key, SkeinGuess guess)
{
  for (const Field *field = schemas[schema].fields; field != NULL && field->keys != NULL; field++)
    if (skein_text_is_among (key, field->keys))
      return field->guess;
  if (schemas[schema].is_closed
      && (guess.meaning.role > SKEIN_ROLE_KIND || guess.part != SKEIN_PART_VALUE))
    return (SkeinGuess){ 0 };
  return guess;
}

/* A code that is not listed stays a number, which is neither a unit nor a reference. */
static const char *
look_up (const char *const *words, guint n_words, const char *value)
{
  double code = skein_scan_number (value);

  if (code >= 0 && code < n_words && code == floor (code) && words[(guint)code] != NULL)
    return words[(guint)code];
  return value;
}

const char *
skein_schema_decode (SkeinSchema schema, SkeinGuess guess, const char *value)
{
  static const char *const units[] = { "m", "ft", [6] = "FL" };
  static const char *const references[] = { "AGL", "AMSL", "STD" };
  static const char *const types[] = { "OTHER",     "R",   "D",    "P",   "CTR", "TMZ",
                                       "RMZ",       "TMA", "TRA",  "TSA", "FIR", "UIR",
                                       "ADIZ",      "ATZ", "MATZ", "AWY", "MTR", [21] = "GLIDING",
                                       [26] = "CTA" };

  if (schema != SKEIN_SCHEMA_OPENAIP)
    return value;
  if (guess.part == SKEIN_PART_UNIT)
    return look_up (units, G_N_ELEMENTS (units), value);
  if (guess.part == SKEIN_PART_REFERENCE)
    return look_up (references, G_N_ELEMENTS (references), value);
  return guess.meaning.role == SKEIN_ROLE_KIND ? look_up (types, G_N_ELEMENTS (types), value)
                                               : value;
}
