/* An operation's stops in one cell of a table, apart by semicolons. Each is its latitude and
 * longitude, and for a hover its seconds and perhaps its height in metres: "47.1 8.2; 47.2 8.3 30".
 */

#pragma once

#include "model/skein-item.h"

char *skein_stops_format (const SkeinStop *stops, guint n_stops);
/* Returns an array of SkeinStop, or NULL if @text is no such list. The positions are not checked.
 */
GArray *skein_stops_scan (const char *text);
