/* Checks the syntax by recursive descent and lists the tokens, so that skein-json.c can trust the
 * text. An error's line and column are counted only when there is one. */

#include "config.h"

#include "base/skein-limits.h"
#include "formats/io/skein-file.h"
#include "formats/io/skein-json-private.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinJson *json;
  const char *at, *end;
} Parser;

gboolean
skein_json_fail_at (SkeinJson *json,
                    const char *place,
                    const char *path,
                    SkeinError code,
                    const char *cause)
{
  guint line = 1, column = 1;

  if (json->error != NULL)
    return FALSE;
  for (const char *c = json->text; c < place; c++)
    if (*c == '\n' || (*c == '\r' && (c + 1 == json->end || c[1] != '\n')))
      {
        line++;
        column = 1;
      }
    else if ((*c & 0xc0) != 0x80) /* not the rest of a UTF-8 character */
      column++;
  return skein_fail (&json->error, code, "%s:%u:%u: %s%s%s", json->source_name, line, column,
                     path != NULL ? path : "", path != NULL ? ": " : "", cause);
}

static char
peek (const Parser *parser)
{
  return parser->at < parser->end ? *parser->at : '\0';
}

static gboolean
accept (Parser *parser, char c)
{
  if (peek (parser) != c)
    return FALSE;
  parser->at++;
  return TRUE;
}

static void
skip_space (Parser *parser)
{
  while (skein_json_is_space (peek (parser)))
    parser->at++;
}

static gboolean
fail (Parser *parser, const char *cause)
{
  if (parser->at >= parser->end)
    cause = _ ("the file ends too soon; it may have been cut short");
  return skein_json_fail_at (parser->json, parser->at, NULL, SKEIN_ERROR_INVALID, cause);
}

/* Like fail(), but recognises the habits that people bring from other languages. */
static gboolean
fail_unexpected (Parser *parser, const char *cause)
{
  if (peek (parser) == '/' || peek (parser) == '#')
    cause = _ ("JSON has no comments");
  else if (peek (parser) == '\''
           || (parser->end - parser->at >= 3 && memcmp (parser->at, "“", 3) == 0))
    cause = _ ("text needs straight double quotes");
  return fail (parser, cause);
}

static SkeinJsonNode
add_token (Parser *parser)
{
  SkeinJson *json = parser->json;

  if (json->n_tokens == json->capacity)
    {
      json->capacity *= 2;
      json->tokens = g_renew (SkeinJsonToken, json->tokens, json->capacity);
    }
  json->tokens[json->n_tokens] = (SkeinJsonToken){ .offset = parser->at - json->text };
  return json->n_tokens++;
}

static gboolean
parse_escape (Parser *parser)
{
  if (accept (parser, 'u'))
    {
      for (guint k = 0; k < 4; k++, parser->at++)
        if (!g_ascii_isxdigit (peek (parser)))
          return fail (parser, _ ("\\u needs four hexadecimal digits"));
      return TRUE;
    }
  if (peek (parser) == '\0' || strchr ("\"\\/bfnrt", peek (parser)) == NULL)
    return fail (parser, _ ("unknown escape; a backslash is written \\\\"));
  parser->at++;
  return TRUE;
}

static gboolean
parse_string (Parser *parser, SkeinJsonNode node)
{
  parser->at++;
  while (!accept (parser, '"'))
    {
      guchar c = peek (parser);

      if (c < ' ')
        return fail (parser,
                     _ ("a closing quote is missing, or the text holds a control character"));
      if (c >= 0x80)
        {
          if (!g_unichar_validate (
                  g_utf8_get_char_validated (parser->at, parser->end - parser->at)))
            return fail (parser, _ ("this text is not UTF-8; save the file with that encoding"));
          parser->at = g_utf8_next_char (parser->at);
          continue;
        }
      parser->at++;
      if (c != '\\')
        continue;
      parser->json->tokens[node].escaped = TRUE;
      if (!parse_escape (parser))
        return FALSE;
    }
  return TRUE;
}

static gboolean
skip_digits (Parser *parser)
{
  const char *start = parser->at;

  while (g_ascii_isdigit (peek (parser)))
    parser->at++;
  return parser->at > start;
}

static gboolean
parse_number (Parser *parser)
{
  gboolean ok;

  accept (parser, '-');
  ok = accept (parser, '0') || skip_digits (parser);
  if (ok && accept (parser, '.'))
    ok = skip_digits (parser);
  if (ok && (accept (parser, 'e') || accept (parser, 'E')))
    {
      if (!accept (parser, '+'))
        accept (parser, '-');
      ok = skip_digits (parser);
    }
  return (ok && !g_ascii_isalnum (peek (parser)) && peek (parser) != '.')
         || fail (parser, _ ("this is not a number as JSON writes them"));
}

static gboolean
accept_word (Parser *parser, const char *word)
{
  gsize length = strlen (word);

  if ((gsize)(parser->end - parser->at) < length || memcmp (parser->at, word, length) != 0)
    return FALSE;
  parser->at += length;
  return TRUE;
}

static gboolean
parse_name (Parser *parser)
{
  if (peek (parser) != '"')
    return fail_unexpected (parser, _ ("expected a member’s name in double quotes"));
  if (!parse_string (parser, add_token (parser)))
    return FALSE;
  skip_space (parser);
  if (!accept (parser, ':'))
    return fail_unexpected (parser, _ ("expected a colon"));
  skip_space (parser);
  return TRUE;
}

static gboolean
fail_length (Parser *parser)
{
  g_autofree char *cause =
      g_strdup_printf (_ ("the list is longer than the limit of %u"), SKEIN_MAX_TERRAIN_CELLS);

  return skein_json_fail_at (parser->json, parser->at, NULL, SKEIN_ERROR_LIMIT, cause);
}

static gboolean parse_value (Parser *parser, guint depth);

static gboolean
parse_children (Parser *parser, char closer, guint depth)
{
  SkeinJsonNode previous = SKEIN_JSON_NONE;
  guint count = 0;

  if (depth > SKEIN_MAX_NESTING)
    return skein_json_fail_at (parser->json, parser->at, NULL, SKEIN_ERROR_LIMIT,
                               _ ("lists and objects are nested too deeply"));
  parser->at++;
  skip_space (parser);
  if (accept (parser, closer))
    return TRUE;
  do
    {
      skip_space (parser);
      if (peek (parser) == closer)
        return fail (parser, _ ("a comma is not allowed before a closing bracket"));
      /* No list is longer than a terrain's heights, and each value takes memory. */
      if (++count > SKEIN_MAX_TERRAIN_CELLS)
        return fail_length (parser);
      if (closer == '}' && !parse_name (parser))
        return FALSE;
      if (previous != SKEIN_JSON_NONE)
        parser->json->tokens[previous].next = parser->json->n_tokens;
      previous = parser->json->n_tokens;
      if (!parse_value (parser, depth))
        return FALSE;
      skip_space (parser);
    }
  while (accept (parser, ','));
  return accept (parser, closer)
         || fail_unexpected (parser, closer == '}' ? _ ("expected a comma or “}”")
                                                   : _ ("expected a comma or “]”"));
}

static gboolean
parse_value (Parser *parser, guint depth)
{
  SkeinJsonNode node = add_token (parser);
  char c = peek (parser);

  if (c == '-' || g_ascii_isdigit (c))
    return parse_number (parser);
  if (c == '"')
    return parse_string (parser, node);
  if (c == '[' || c == '{')
    return parse_children (parser, c == '[' ? ']' : '}', depth + 1);
  return accept_word (parser, "true") || accept_word (parser, "false")
         || accept_word (parser, "null")
         || fail_unexpected (parser,
                             depth == 0 ? _ ("this is not a JSON file") : _ ("expected a value"));
}

static void
parse_text (Parser *parser)
{
  add_token (parser); /* SKEIN_JSON_NONE */
  skip_space (parser);
  if (parser->at == parser->end)
    skein_json_fail_at (parser->json, parser->json->text, NULL, SKEIN_ERROR_INVALID,
                        _ ("the file is empty"));
  else if (parse_value (parser, 0))
    skip_space (parser);
  if (parser->at < parser->end)
    fail_unexpected (parser, _ ("there is more text after the end of the JSON"));
}

SkeinJson *
skein_json_parse (GBytes *bytes, const char *source_name, GError **error)
{
  g_autoptr (SkeinJson) json = g_new0 (SkeinJson, 1);

  g_return_val_if_fail (bytes != NULL && source_name != NULL, NULL);

  if (g_bytes_get_size (bytes) > SKEIN_MAX_FILE_BYTES)
    {
      skein_fail (error, SKEIN_ERROR_LIMIT, _ ("%s: the file is too large"), source_name);
      return NULL;
    }
  json->bytes = skein_text_decode (bytes, source_name, error);
  if (json->bytes == NULL)
    return NULL;
  json->source_name = g_strdup (source_name);
  json->text = g_bytes_get_size (json->bytes) > 0 ? g_bytes_get_data (json->bytes, NULL) : "";
  json->end = json->text + g_bytes_get_size (json->bytes);
  json->capacity = 1024;
  json->tokens = g_new (SkeinJsonToken, json->capacity);
  parse_text (&(Parser){ .json = json, .at = json->text, .end = json->end });
  return skein_json_finish (json, error) ? g_steal_pointer (&json) : NULL;
}

void
skein_json_free (SkeinJson *json)
{
  g_free (json->source_name);
  g_clear_pointer (&json->bytes, g_bytes_unref);
  g_free (json->tokens);
  g_clear_error (&json->error);
  g_free (json);
}
