/* Reads a web service's JSON with json-glib, without trusting its shape.
 *
 * The getters take NULL and values of the wrong type, so a path can be followed without a check at
 * each step. */

#pragma once

#include <json-glib/json-glib.h>

/* The root, or NULL if it is not JSON or has more than a few thousand arrays and objects. */
JsonNode *skein_reply_parse_json (GBytes *body);

/* These return NULL if there is no such thing. What they return belongs to @node. */
JsonNode *skein_reply_get_member (JsonNode *node, const char *name);
JsonArray *skein_reply_get_array (JsonNode *node);
/* Always valid UTF-8. */
const char *skein_reply_get_string (JsonNode *node);

/* A finite number, in quotes or not; otherwise NAN. */
double skein_reply_get_number (JsonNode *node);
