/* The parsed form that skein-json-parse.c builds and skein-json.c reads: the text, and a flat list
 * of tokens that point into it. A SkeinJsonNode is an index in that list. */

#pragma once

#include "formats/io/skein-json.h"

/* One for each value, and one for a member's name just before its value's, in the file's order. */
typedef struct
{
  guint32 offset;
  guint32 next : 30;   /* the following element or member's value */
  guint32 escaped : 1; /* a string with a backslash in it */
  guint32 known : 1;
} SkeinJsonToken;

struct _SkeinJson
{
  char *source_name;
  GBytes *bytes;
  const char *text, *end;
  SkeinJsonToken *tokens;
  guint n_tokens, capacity;
  GError *error;
  gboolean is_trying;
};

/* Notes an error at @place in the text. @path is nullable. Returns FALSE. */
gboolean skein_json_fail_at (SkeinJson *json,
                             const char *place,
                             const char *path,
                             SkeinError code,
                             const char *cause);

static inline gboolean
skein_json_is_space (char c)
{
  return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}
