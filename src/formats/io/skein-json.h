/* A strict JSON reader (RFC 8259) that knows where each value lies in its file.
 *
 * Parsing only notes the values' offsets; they are converted when asked for. The first error
 * sticks, and from then on lists look empty and getters return their fallback, so a reader can
 * be written straight through and look at skein_json_finish() once.
 *
 * Every function takes SKEIN_JSON_NONE for a node, as a member that is absent. */

#pragma once

#include "base/skein-error.h"

typedef struct _SkeinJson SkeinJson;
typedef guint SkeinJsonNode;

#define SKEIN_JSON_NONE 0
#define SKEIN_JSON_ROOT 1

typedef enum
{
  SKEIN_JSON_NULL, /* or absent */
  SKEIN_JSON_BOOLEAN,
  SKEIN_JSON_NUMBER,
  SKEIN_JSON_STRING,
  SKEIN_JSON_ARRAY,
  SKEIN_JSON_OBJECT,
} SkeinJsonType;

/* @bytes are UTF-8, UTF-16 or UTF-32. Errors start with @source_name, the line and the column. */
SkeinJson *skein_json_parse (GBytes *bytes, const char *source_name, GError **error);
void skein_json_free (SkeinJson *json);

/* Notes an error at @node, unless there is one already. Returns FALSE. */
gboolean
skein_json_fail (SkeinJson *json, SkeinJsonNode node, SkeinError code, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
gboolean skein_json_is_ok (const SkeinJson *json);
/* Hands over the error, if there is one, after which reading can go on. */
gboolean skein_json_finish (SkeinJson *json, GError **error);

/* Between these two an error is only noted, since finding its place means reading the whole file.
 * The second forgets it, and returns whether there was none. An earlier error stays.
 */
void skein_json_begin_try (SkeinJson *json);
gboolean skein_json_end_try (SkeinJson *json);

SkeinJsonType skein_json_get_type (const SkeinJson *json, SkeinJsonNode node);
/* Whether @node is there and has @type. Another type is an error. */
gboolean skein_json_expect (SkeinJson *json, SkeinJsonNode node, SkeinJsonType type);

/* The elements of an array, or the values of an object. */
SkeinJsonNode skein_json_first (const SkeinJson *json, SkeinJsonNode parent);
SkeinJsonNode skein_json_next (const SkeinJson *json, SkeinJsonNode node);
guint skein_json_count (const SkeinJson *json, SkeinJsonNode parent);
/* The first element of what must be an array of at most @max. */
SkeinJsonNode skein_json_elements (SkeinJson *json, SkeinJsonNode array, guint max);

/* Finds a member and marks it as known. A null one is absent, and a repeated one is an error. */
SkeinJsonNode skein_json_member (SkeinJson *json, SkeinJsonNode object, const char *name);
/* The same, but its absence is an error. */
SkeinJsonNode skein_json_require (SkeinJson *json, SkeinJsonNode object, const char *name);
/* Marks the member with this @value as known, or as unknown again. */
void skein_json_own (SkeinJson *json, SkeinJsonNode value);
void skein_json_disown (SkeinJson *json, SkeinJsonNode value);
/* The members not marked as known, as `"a":1,"b":[]`; NULL if there are none. */
char *skein_json_dup_unknown (const SkeinJson *json, SkeinJsonNode object);
/* The name of the member with this @value. */
char *skein_json_dup_name (SkeinJson *json, SkeinJsonNode value);
gboolean skein_json_is_named (SkeinJson *json, SkeinJsonNode value, const char *name);
/* The value as written, without white space. */
char *skein_json_dup_raw (const SkeinJson *json, SkeinJsonNode node);

/* A value of another type, or out of range, is an error. */
double
skein_json_number (SkeinJson *json, SkeinJsonNode node, double min, double max, double fallback);
guint skein_json_whole (SkeinJson *json, SkeinJsonNode node, guint min, guint max, guint fallback);
gboolean skein_json_boolean (SkeinJson *json, SkeinJsonNode node);
/* NULL if absent. */
char *skein_json_dup_string (SkeinJson *json, SkeinJsonNode node);
/* The index of the string in @names, which ends with NULL; 0 if absent. */
guint skein_json_choice (SkeinJson *json, SkeinJsonNode node, const char *const *names);
/* Never an error. */
gboolean skein_json_equals (SkeinJson *json, SkeinJsonNode node, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinJson, skein_json_free)
