/* Walks a parsed document and converts its values on demand. The syntax was checked by
 * skein-json-parse.c, so the text is scanned here without bounds checks. A container's first child
 * is the token after it; in an object that is a name, and the value follows. */

#include "config.h"

#include "formats/io/skein-json-private.h"
#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_QUOTED_CHARS 40

static const char *
text_of (const SkeinJson *json, SkeinJsonNode node)
{
  return json->text + json->tokens[node].offset;
}

gboolean
skein_json_is_ok (const SkeinJson *json)
{
  return json->error == NULL;
}

gboolean
skein_json_finish (SkeinJson *json, GError **error)
{
  if (json->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&json->error));
  return FALSE;
}

void
skein_json_begin_try (SkeinJson *json)
{
  json->is_trying = json->error == NULL;
}

gboolean
skein_json_end_try (SkeinJson *json)
{
  gboolean was_trying = json->is_trying;

  json->is_trying = FALSE;
  return !was_trying || skein_json_finish (json, NULL);
}

SkeinJsonType
skein_json_get_type (const SkeinJson *json, SkeinJsonNode node)
{
  switch (node != SKEIN_JSON_NONE ? *text_of (json, node) : 'n')
    {
    case 'n':
      return SKEIN_JSON_NULL;
    case 't':
    case 'f':
      return SKEIN_JSON_BOOLEAN;
    case '"':
      return SKEIN_JSON_STRING;
    case '[':
      return SKEIN_JSON_ARRAY;
    case '{':
      return SKEIN_JSON_OBJECT;
    default:
      return SKEIN_JSON_NUMBER;
    }
}

SkeinJsonNode
skein_json_first (const SkeinJson *json, SkeinJsonNode parent)
{
  SkeinJsonType type = skein_json_get_type (json, parent);
  const char *c = text_of (json, parent) + 1;

  if (json->error != NULL || (type != SKEIN_JSON_ARRAY && type != SKEIN_JSON_OBJECT))
    return SKEIN_JSON_NONE;
  while (skein_json_is_space (*c))
    c++;
  if (*c == ']' || *c == '}')
    return SKEIN_JSON_NONE;
  return parent + (type == SKEIN_JSON_ARRAY ? 1 : 2);
}

SkeinJsonNode
skein_json_next (const SkeinJson *json, SkeinJsonNode node)
{
  return json->error == NULL ? json->tokens[node].next : SKEIN_JSON_NONE;
}

guint
skein_json_count (const SkeinJson *json, SkeinJsonNode parent)
{
  guint count = 0;

  for (SkeinJsonNode node = skein_json_first (json, parent); node; node = json->tokens[node].next)
    count++;
  return count;
}

/* From the opening quote to just after the closing one. */
static const char *
skip_string (const char *c)
{
  for (c++; *c != '"'; c++)
    if (*c == '\\')
      c++;
  return c + 1;
}

static void
append_raw (GString *out, const SkeinJson *json, SkeinJsonNode node)
{
  const char *c = text_of (json, node);
  int depth = 0;

  do
    {
      const char *end = *c == '"' ? skip_string (c) : c + 1;

      if (*c == '[' || *c == '{')
        depth++;
      else if (*c == ']' || *c == '}')
        depth--;
      if (!skein_json_is_space (*c))
        g_string_append_len (out, c, end - c);
      c = end;
    }
  while (c < json->end
         && (depth > 0 || g_ascii_isalnum (*c) || *c == '.' || *c == '+' || *c == '-'));
}

char *
skein_json_dup_raw (const SkeinJson *json, SkeinJsonNode node)
{
  GString *raw = g_string_new (node == SKEIN_JSON_NONE ? "null" : "");

  if (node != SKEIN_JSON_NONE)
    append_raw (raw, json, node);
  return g_string_free (raw, FALSE);
}

static char *
dup_excerpt (const SkeinJson *json, SkeinJsonNode node)
{
  g_autofree char *raw = skein_json_dup_raw (json, node);

  if (g_utf8_strlen (raw, -1) <= MAX_QUOTED_CHARS)
    return g_steal_pointer (&raw);
  *g_utf8_offset_to_pointer (raw, MAX_QUOTED_CHARS) = '\0';
  return g_strconcat (raw, "…", NULL);
}

/* Such as `zones[2].circle`; NULL for the root. */
static char *
dup_path (const SkeinJson *json, SkeinJsonNode target)
{
  GString *path = g_string_new (NULL);

  for (SkeinJsonNode parent = SKEIN_JSON_ROOT, node; parent < target; parent = node)
    {
      guint index = 0;

      node = skein_json_first (json, parent);
      for (; json->tokens[node].next != SKEIN_JSON_NONE && json->tokens[node].next <= target;
           index++)
        node = json->tokens[node].next;
      if (skein_json_get_type (json, parent) == SKEIN_JSON_ARRAY)
        g_string_append_printf (path, "[%u]", index);
      else
        {
          const char *name = text_of (json, node - 1);

          g_string_append (path, path->len > 0 ? "." : "");
          g_string_append_len (path, name + 1, skip_string (name) - name - 2);
        }
    }
  return g_string_free (path, path->len == 0);
}

gboolean
skein_json_fail (SkeinJson *json, SkeinJsonNode node, SkeinError code, const char *format, ...)
{
  g_autofree char *cause = NULL, *path = NULL;
  va_list arguments;

  if (json->error != NULL)
    return FALSE;
  if (json->is_trying)
    return skein_fail (&json->error, code, "%s", format);
  va_start (arguments, format);
  cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  path = dup_path (json, node);
  return skein_json_fail_at (json, text_of (json, node), path, code, cause);
}

gboolean
skein_json_expect (SkeinJson *json, SkeinJsonNode node, SkeinJsonType type)
{
  static const char *const complaints[] = {
    N_ ("expected null, but found %s"),     N_ ("expected true or false, but found %s"),
    N_ ("expected a number, but found %s"), N_ ("expected text in double quotes, but found %s"),
    N_ ("expected a list, but found %s"),   N_ ("expected an object, but found %s"),
  };
  g_autofree char *found = NULL;

  if (node == SKEIN_JSON_NONE || json->error != NULL)
    return FALSE;
  if (skein_json_get_type (json, node) == type)
    return TRUE;
  found = dup_excerpt (json, node);
  return skein_json_fail (json, node, SKEIN_ERROR_INVALID, _ (complaints[type]), found);
}

SkeinJsonNode
skein_json_elements (SkeinJson *json, SkeinJsonNode array, guint max)
{
  if (skein_json_expect (json, array, SKEIN_JSON_ARRAY) && skein_json_count (json, array) > max)
    skein_json_fail (json, array, SKEIN_ERROR_LIMIT, _ ("the list is longer than the limit of %u"),
                     max);
  return skein_json_first (json, array);
}

static gunichar
read_hex (const char *digits)
{
  gunichar code = 0;

  for (guint k = 0; k < 4; k++)
    code = code << 4 | g_ascii_xdigit_value (digits[k]);
  return code;
}

/* NULL if an escape stands for something that a C string of UTF-8 cannot hold. */
static char *
unescape (const SkeinJson *json, SkeinJsonNode node)
{
  static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  const char *start = text_of (json, node) + 1, *end = skip_string (start - 1) - 1;
  g_autoptr (GString) text = NULL;

  if (!json->tokens[node].escaped)
    return g_strndup (start, end - start);
  text = g_string_new (NULL);
  for (const char *c = start; c < end; c++)
    if (*c != '\\')
      g_string_append_c (text, *c);
    else if (*++c != 'u')
      g_string_append_c (text, meanings[strchr (letters, *c) - letters]);
    else
      {
        gunichar code = read_hex (c + 1);

        c += 4;
        /* A high surrogate and a low one are one character. */
        if (code >> 10 == 0xd800 >> 10 && c[1] == '\\' && c[2] == 'u'
            && read_hex (c + 3) >> 10 == 0xdc00 >> 10)
          {
            code = 0x10000 + ((code & 0x3ff) << 10) + (read_hex (c + 3) & 0x3ff);
            c += 6;
          }
        if (code == 0 || !g_unichar_validate (code))
          return NULL;
        g_string_append_unichar (text, code);
      }
  return g_string_free (g_steal_pointer (&text), FALSE);
}

char *
skein_json_dup_string (SkeinJson *json, SkeinJsonNode node)
{
  char *text;

  if (!skein_json_expect (json, node, SKEIN_JSON_STRING))
    return NULL;
  text = unescape (json, node);
  if (text == NULL)
    skein_json_fail (json, node, SKEIN_ERROR_INVALID,
                     _ ("the text holds \\u0000 or half of a surrogate pair"));
  return text;
}

char *
skein_json_dup_name (SkeinJson *json, SkeinJsonNode value)
{
  char *name = value != SKEIN_JSON_NONE ? unescape (json, value - 1) : NULL;

  return name != NULL ? name : g_strdup ("");
}

gboolean
skein_json_equals (SkeinJson *json, SkeinJsonNode node, const char *text)
{
  const char *c = text_of (json, node) + 1;

  if (skein_json_get_type (json, node) != SKEIN_JSON_STRING)
    return FALSE;
  if (json->tokens[node].escaped)
    {
      g_autofree char *plain = unescape (json, node);

      return g_strcmp0 (plain, text) == 0;
    }
  for (; *c == *text && *c != '"'; c++)
    text++;
  return *c == '"' && *text == '\0';
}

gboolean
skein_json_is_named (SkeinJson *json, SkeinJsonNode value, const char *name)
{
  return skein_json_equals (json, value - 1, name);
}

SkeinJsonNode
skein_json_member (SkeinJson *json, SkeinJsonNode object, const char *name)
{
  SkeinJsonNode found = SKEIN_JSON_NONE;

  if (!skein_json_expect (json, object, SKEIN_JSON_OBJECT))
    return SKEIN_JSON_NONE;
  for (SkeinJsonNode node = skein_json_first (json, object); node; node = json->tokens[node].next)
    {
      if (!skein_json_is_named (json, node, name))
        continue;
      if (found != SKEIN_JSON_NONE)
        skein_json_fail (json, node, SKEIN_ERROR_INVALID, _ ("this member is given twice"));
      json->tokens[node].known = TRUE;
      found = node;
    }
  return skein_json_get_type (json, found) != SKEIN_JSON_NULL ? found : SKEIN_JSON_NONE;
}

SkeinJsonNode
skein_json_require (SkeinJson *json, SkeinJsonNode object, const char *name)
{
  SkeinJsonNode node = skein_json_member (json, object, name);

  if (node == SKEIN_JSON_NONE && object != SKEIN_JSON_NONE)
    skein_json_fail (json, object, SKEIN_ERROR_INVALID, _ ("the member “%s” is missing"), name);
  return node;
}

void
skein_json_own (SkeinJson *json, SkeinJsonNode value)
{
  json->tokens[value].known = TRUE;
}

void
skein_json_disown (SkeinJson *json, SkeinJsonNode value)
{
  json->tokens[value].known = FALSE;
}

char *
skein_json_dup_unknown (const SkeinJson *json, SkeinJsonNode object)
{
  GString *members = NULL;

  if (skein_json_get_type (json, object) != SKEIN_JSON_OBJECT)
    return NULL;
  for (SkeinJsonNode node = skein_json_first (json, object); node; node = json->tokens[node].next)
    {
      if (json->tokens[node].known)
        continue;
      if (members == NULL)
        members = g_string_new (NULL);
      else
        g_string_append_c (members, ',');
      append_raw (members, json, node - 1);
      g_string_append_c (members, ':');
      append_raw (members, json, node);
    }
  return members != NULL ? g_string_free (members, FALSE) : NULL;
}

/* Up to 15 digits and their power of ten are both exact in a double, so one division rounds
 * correctly (Clinger, "How to read floating point numbers accurately", 1990). */
static double
convert_number (const SkeinJson *json, SkeinJsonNode node)
{
  const char *start = text_of (json, node), *c = start + (*start == '-');
  guint64 digits = 0, scale = 0;
  guint n_digits = 0;
  g_autofree char *raw = NULL;

  for (; c < json->end && (g_ascii_isdigit (*c) || *c == '.'); c++)
    if (*c == '.')
      scale = 1;
    else
      {
        digits = digits * 10 + (*c - '0');
        scale *= 10;
        n_digits++;
      }
  if (n_digits <= 15 && (c == json->end || (*c != 'e' && *c != 'E')))
    return (*start == '-' ? -1 : 1) * (double)digits / (double)MAX (scale, 1);
  /* Within a list or an object, something that is no digit follows the number. */
  if (node != SKEIN_JSON_ROOT)
    return g_ascii_strtod (start, NULL);
  raw = skein_json_dup_raw (json, node);
  return g_ascii_strtod (raw, NULL);
}

static void
fail_range (SkeinJson *json, SkeinJsonNode node, double min, double max)
{
  g_autofree char *found = dup_excerpt (json, node);
  char low[SKEIN_NUMBER_SIZE], high[SKEIN_NUMBER_SIZE];

  skein_json_fail (json, node, SKEIN_ERROR_INVALID, _ ("must be from %s to %s, but is %s"),
                   skein_number_format (low, min), skein_number_format (high, max), found);
}

double
skein_json_number (SkeinJson *json, SkeinJsonNode node, double min, double max, double fallback)
{
  double value;

  if (!skein_json_expect (json, node, SKEIN_JSON_NUMBER))
    return fallback;
  value = convert_number (json, node);
  if (value >= min && value <= max)
    return value;
  fail_range (json, node, min, max);
  return fallback;
}

guint
skein_json_whole (SkeinJson *json, SkeinJsonNode node, guint min, guint max, guint fallback)
{
  double value = skein_json_number (json, node, min, max, fallback);

  if (value != floor (value))
    skein_json_fail (json, node, SKEIN_ERROR_INVALID, _ ("must be a whole number"));
  return (guint)value;
}

gboolean
skein_json_boolean (SkeinJson *json, SkeinJsonNode node)
{
  return skein_json_expect (json, node, SKEIN_JSON_BOOLEAN) && *text_of (json, node) == 't';
}

guint
skein_json_choice (SkeinJson *json, SkeinJsonNode node, const char *const *names)
{
  g_autofree char *found = NULL, *allowed = NULL;

  if (!skein_json_expect (json, node, SKEIN_JSON_STRING))
    return 0;
  for (guint k = 0; names[k] != NULL; k++)
    if (skein_json_equals (json, node, names[k]))
      return k;
  found = dup_excerpt (json, node);
  allowed = g_strjoinv (", ", (char **)names);
  skein_json_fail (json, node, SKEIN_ERROR_INVALID, _ ("%s is not one of: %s"), found, allowed);
  return 0;
}
