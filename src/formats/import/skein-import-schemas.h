/* What an attribute holds, as far as its name and its fellows tell: by a published schema that
 * they belong to, or else by a guess. */

#pragma once

#include "formats/import/skein-import-form.h"

typedef enum
{
  SKEIN_PART_VALUE,
  SKEIN_PART_UNIT,      /* of the role's value; with no role, of all values */
  SKEIN_PART_REFERENCE, /* the same */
  SKEIN_PART_DIAMETER,  /* twice the role's value */
  SKEIN_PART_ROOF,      /* what the roof adds to the storeys, in storeys or as a height */
  SKEIN_PART_ACCURACY,  /* the FAA's code, which widens the radius */
} SkeinPart;

typedef struct
{
  SkeinMeaning meaning;
  SkeinPart part;
  guint rank; /* of two names, ids or kinds, the lower wins */
} SkeinGuess;

/* Guesses: skein-import-names.c */

/* A name in lower case, without spaces, punctuation or accents. */
char *skein_attribute_dup_key (const char *name);
SkeinGuess skein_attribute_guess (const char *name, const char *key);
/* The role that a word of the name hints at, as "hub height" does; else SKEIN_ROLE_NONE. */
SkeinRole skein_attribute_get_hint (const char *name);

/* Schemas: skein-import-schemas.c */

/* Where several fit, the first holds. */
typedef enum
{
  SKEIN_SCHEMA_FACILITY_MAP,
  SKEIN_SCHEMA_LIKE_FACILITY_MAP,
  SKEIN_SCHEMA_FAA_AIRSPACE,
  SKEIN_SCHEMA_FAA_OBSTACLES,
  SKEIN_SCHEMA_OPENAIP,
  SKEIN_SCHEMA_OVERTURE,
  SKEIN_SCHEMA_PLATEAU,
  SKEIN_SCHEMA_OSM,
  SKEIN_SCHEMA_NONE,
} SkeinSchema;

/* The signs of schemas that an attribute bears. Those of a feature are joined with "|". */
guint skein_schema_get_marks (const char *name, const char *key);
SkeinSchema skein_schema_find (guint marks);
/* NULL for one that nobody has published. */
const char *skein_schema_get_title (SkeinSchema schema);
/* What @schema makes of an attribute, given the @guess from its name alone. */
SkeinGuess skein_schema_correct (SkeinSchema schema, const char *key, SkeinGuess guess);
/* The word for a code, or else @value itself. */
const char *skein_schema_decode (SkeinSchema schema, SkeinGuess guess, const char *value);

/* In this order, a later one overrules an earlier. */
typedef enum
{
  SKEIN_THING_UNKNOWN,
  SKEIN_THING_PORT,
  SKEIN_THING_ZONE,
  SKEIN_THING_OBSTACLE,
  SKEIN_THING_TURBINE,
  SKEIN_THING_CABLE,
  SKEIN_THING_BUILDING,
} SkeinThing;

/* Whether skein_attribute_find_thing() can say anything of this attribute: skein-import-things.c */
gboolean skein_attribute_tells_thing (const char *key);
/* What a feature with this attribute is, as by "power=line". */
SkeinThing skein_attribute_find_thing (const char *key, const char *value);
/* What a feature of this kind is, as a "radio mast". */
SkeinThing skein_kind_find_thing (const char *kind);
