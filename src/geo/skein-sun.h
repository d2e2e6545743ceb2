/* When the sun rises and sets. */

#pragma once

#include "geo/skein-geodesy.h"

typedef enum
{
  SKEIN_SUN_NONE,
  SKEIN_SUN_DAWN, /* civil twilight begins */
  SKEIN_SUN_RISE,
  SKEIN_SUN_SET,
  SKEIN_SUN_DUSK,
} SkeinSunEvent;

/* By SkeinSunEvent, as ED-318 writes them; ends with NULL. */
extern const char *const skein_sun_event_names[];

/* Seconds since 1970, for a level horizon, to about a minute. @day counts the days since 1970 as
 * the sun does at @place. NAN if there is no such event on that day, as near a pole. */
double skein_sun_find_s (SkeinSunEvent event, gint64 day, SkeinLonLat place);
