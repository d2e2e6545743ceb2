/* Tells from a feature's tags or its kind whether it is a building, a mast, a cable, a zone or a
 * place to land. Its geometry cannot: a point may be any of them. */

#include "formats/import/skein-import-schemas.h"

#include "base/skein-text.h"

static const struct
{
  const char *keys;
  const char *values; /* NULL for any but "no" and "entrance" */
  SkeinThing thing;
} tags[] = {
  { "building buildingpart buildingp buildingid buildingi bldgid buildingheight bldgheight buildingtype heightroof 建物id",
    NULL, SKEIN_THING_BUILDING },
  { "power", "line minor_line", SKEIN_THING_CABLE },
  { "aerialway",
    "cable_car gondola mixed_lift chair_lift drag_lift t-bar j-bar platter goods zip_line",
    SKEIN_THING_CABLE },
  { "generatorsource", "wind", SKEIN_THING_TURBINE },
  { "power", "tower pole portal", SKEIN_THING_OBSTACLE },
  { "aerialway", "pylon", SKEIN_THING_OBSTACLE },
  { "manmade",
    "mast tower communications_tower antenna chimney crane water_tower cooling_tower lighthouse flagpole flare silo storage_tank gasometer windmill obelisk",
    SKEIN_THING_OBSTACLE },
  { "military", NULL, SKEIN_THING_ZONE },
  { "amenity", "prison", SKEIN_THING_ZONE },
  { "aeroway", "helipad heliport", SKEIN_THING_PORT },
};

gboolean
skein_attribute_tells_thing (const char *key)
{
  for (guint k = 0; k < G_N_ELEMENTS (tags); k++)
    if (skein_text_is_among (key, tags[k].keys))
      return TRUE;
  return FALSE;
}

SkeinThing
skein_attribute_find_thing (const char *key, const char *value)
{
  for (guint k = 0; k < G_N_ELEMENTS (tags); k++)
    if (skein_text_is_among (key, tags[k].keys)
        && (tags[k].values != NULL ? skein_text_is_among (value, tags[k].values)
                                   : !skein_text_is_among (value, "no entrance")))
      return tags[k].thing;
  return SKEIN_THING_UNKNOWN;
}

SkeinThing
skein_kind_find_thing (const char *kind)
{
  /* By the end of the kind, so that a "crane exclusion zone" is no crane. */
  static const struct
  {
    const char *ends;
    SkeinThing thing;
  } kinds[] = {
    { "building buildings bldg", SKEIN_THING_BUILDING },
    { "cable cables powerline powerlines overheadline transmissionline catenary cableway",
      SKEIN_THING_CABLE },
    { "turbine turbines windturbine windmill", SKEIN_THING_TURBINE },
    { "obstacle obstacles mast masts tower towers twr antenna chimney stack crane cranes pylon pole spire silo",
      SKEIN_THING_OBSTACLE },
    { "prohibited restricted danger nofly noflyzone nfz prison prisons gaol jail military",
      SKEIN_THING_ZONE },
    { "port ports pad pads vertiport droneport", SKEIN_THING_PORT },
  };
  g_auto (GStrv) words = skein_text_dup_words (kind);

  for (guint first = 0; words[first] != NULL; first++)
    {
      g_autofree char *end = g_strjoinv ("", words + first);

      for (guint k = 0; k < G_N_ELEMENTS (kinds); k++)
        /* A "naval port" is no place to land. */
        if (skein_text_is_among (end, kinds[k].ends)
            && (first == 0 || kinds[k].thing != SKEIN_THING_PORT))
          return kinds[k].thing;
    }
  return SKEIN_THING_UNKNOWN;
}
