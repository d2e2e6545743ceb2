/* Guards json-glib against what servers really send: its parser recurses without a limit, refuses
 * a bare NaN, and lets invalid UTF-8 and infinite numbers through. */

#include "net/skein-reply-json.h"

#include "base/skein-scan.h"

#include <math.h>

/* Far more than any service's reply has, and far fewer than would overflow the stack if nested. */
#define MAX_BRACKETS 3000

/* Open Topo Data before 1.4 writes a void as NaN, which becomes null. NULL if @body has too many
 * brackets. Those in strings count too, since json-glib knows more ways to quote than JSON does. */
static GString *
dup_safe_text (GBytes *body)
{
  gsize size, n_brackets = 0;
  const char *bytes = g_bytes_get_data (body, &size);
  g_autoptr (GString) text = g_string_sized_new (size);
  gboolean is_quoted = FALSE, is_escaped = FALSE;

  for (gsize k = 0; k < size; k++)
    {
      if (!is_quoted && size - k >= 3 && memcmp (bytes + k, "NaN", 3) == 0)
        {
          g_string_append (text, "null");
          k += 2;
          continue;
        }
      if (bytes[k] == '[' || bytes[k] == '{')
        n_brackets++;
      if (bytes[k] == '"' && !is_escaped)
        is_quoted = !is_quoted;
      is_escaped = bytes[k] == '\\' && !is_escaped;
      g_string_append_c (text, bytes[k]);
    }
  return n_brackets <= MAX_BRACKETS ? g_steal_pointer (&text) : NULL;
}

JsonNode *
skein_reply_parse_json (GBytes *body)
{
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();
  g_autoptr (GString) text = NULL;
  JsonNode *root;

  g_return_val_if_fail (body != NULL, NULL);

  text = dup_safe_text (body);
  if (text == NULL || text->len == 0
      || !json_parser_load_from_data (parser, text->str, text->len, NULL))
    return NULL;
  root = json_parser_get_root (parser);
  return root != NULL ? json_node_ref (root) : NULL;
}

JsonNode *
skein_reply_get_member (JsonNode *node, const char *name)
{
  if (node == NULL || !JSON_NODE_HOLDS_OBJECT (node))
    return NULL;
  return json_object_get_member (json_node_get_object (node), name);
}

JsonArray *
skein_reply_get_array (JsonNode *node)
{
  return node != NULL && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
}

const char *
skein_reply_get_string (JsonNode *node)
{
  const char *text;

  if (node == NULL || json_node_get_value_type (node) != G_TYPE_STRING)
    return NULL;
  text = json_node_get_string (node);
  return g_utf8_validate (text, -1, NULL) ? text : NULL;
}

double
skein_reply_get_number (JsonNode *node)
{
  GType type = node != NULL ? json_node_get_value_type (node) : G_TYPE_INVALID;

  if (type == G_TYPE_DOUBLE || type == G_TYPE_INT64)
    return isfinite (json_node_get_double (node)) ? json_node_get_double (node) : NAN;
  return skein_scan_number (skein_reply_get_string (node));
}
