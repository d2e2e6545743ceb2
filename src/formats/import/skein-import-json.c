/* Reads JSON whose shape cannot be trusted. Publishers put numbers in quotes and leave the brackets
 * off a list of one, so a value of the wrong type is absent here, and not an error as in
 * skein-json.h. */

#include "formats/import/skein-import-context.h"

SkeinJsonNode
skein_loose_member (SkeinJson *json, SkeinJsonNode object, const char *name)
{
  return skein_json_get_type (json, object) == SKEIN_JSON_OBJECT
             ? skein_json_member (json, object, name)
             : SKEIN_JSON_NONE;
}

SkeinJsonNode
skein_loose_first (SkeinJson *json, SkeinJsonNode list)
{
  return skein_json_get_type (json, list) == SKEIN_JSON_ARRAY ? skein_json_first (json, list)
                                                              : list;
}

SkeinJsonNode
skein_loose_next (SkeinJson *json, SkeinJsonNode list, SkeinJsonNode node)
{
  return skein_json_get_type (json, list) == SKEIN_JSON_ARRAY ? skein_json_next (json, node)
                                                              : SKEIN_JSON_NONE;
}

char *
skein_loose_dup_scalar (SkeinJson *json, SkeinJsonNode node)
{
  SkeinJsonType type = skein_json_get_type (json, node);
  g_autofree char *text = NULL;

  if (type == SKEIN_JSON_STRING)
    text = skein_json_dup_string (json, node);
  else if (type == SKEIN_JSON_NUMBER || type == SKEIN_JSON_BOOLEAN)
    text = skein_json_dup_raw (json, node);
  return text != NULL && g_strstrip (text)[0] != '\0' ? g_steal_pointer (&text) : NULL;
}

double
skein_loose_number (SkeinJson *json, SkeinJsonNode node)
{
  g_autofree char *text = NULL;

  if (skein_json_get_type (json, node) == SKEIN_JSON_NUMBER)
    return skein_json_number (json, node, -INFINITY, INFINITY, NAN);
  text = skein_loose_dup_scalar (json, node);
  return skein_scan_number (text);
}

char *
skein_loose_dup_text (SkeinJson *json, SkeinJsonNode object, const char *name)
{
  SkeinJsonNode list = skein_loose_member (json, object, name),
                best = skein_loose_first (json, list);

  for (SkeinJsonNode node = best; node; node = skein_loose_next (json, list, node))
    {
      g_autofree char *language =
          skein_loose_dup_scalar (json, skein_loose_member (json, node, "lang"));

      if (language != NULL && g_str_has_prefix (language, "en"))
        best = node;
    }
  return skein_loose_dup_scalar (json, skein_json_get_type (json, best) == SKEIN_JSON_OBJECT
                                           ? skein_loose_member (json, best, "text")
                                           : best);
}
