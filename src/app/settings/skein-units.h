/* Quantities as the user reads them: in their locale, their units and the scenario's clock.
 * Every skein_show_*() returns a new string. Watch the setting "use-feet" for changes. */

#pragma once

#include "base/skein-duration.h"
#include "model/skein-scenario.h"

/* The user's unit of length: its size, and its symbol. */
double skein_length_unit_m (void);
const char *skein_length_unit_symbol (void);

/* "120 m" or "394 ft"; with one decimal below 100 where it is not whole. For heights and gaps. */
char *skein_show_length (double length_m);
/* The same, but long ones in kilometres or miles. */
char *skein_show_distance (double distance_m);
/* What two aircraft must keep between them: "20 m", or "20 m sideways or 10 m in height, …". */
char *skein_show_separation (SkeinBuffer a, SkeinBuffer b);
/* "08:05:30" in the epoch's time zone, with "+1 d" on other days. No epoch counts from 00:00:00. */
char *skein_show_clock (const SkeinScenario *scenario, double time_s);
/* "38.30000° N, 140.85000° E". */
char *skein_show_position (SkeinLonLat position);

/* The time of day of second 0, in seconds after midnight. */
double skein_epoch_time_of_day_s (const SkeinScenario *scenario);
