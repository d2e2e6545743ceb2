/* Positions as people type them: decimal degrees, degrees with minutes and seconds, and UTM. */

#pragma once

#include "geo/skein-geodesy.h"

typedef enum
{
  SKEIN_NOTATION_LAT_LON,
  SKEIN_NOTATION_LON_LAT,
  SKEIN_NOTATION_UTM_BAND,  /* the letter is a latitude band: S lies in the north */
  SKEIN_NOTATION_UTM_NORTH, /* the letter is a hemisphere */
  SKEIN_NOTATION_UTM_SOUTH,
} SkeinNotation;

typedef struct
{
  SkeinLonLat position;
  SkeinNotation notation;
  int utm_zone;
  char utm_letter;
} SkeinReading;

#define SKEIN_MAX_READINGS 2

/* Fills in what @text can mean, the likelier first, and returns how many that is; 0 if it is no
 * position. Latitude comes first unless letters say otherwise, or the first number cannot be one.
 * A comma may be the decimal mark. */
guint skein_coordinates_parse (const char *text, SkeinReading readings[SKEIN_MAX_READINGS]);

/* "54S 482604 4245254", with the latitude band; NULL near the poles, where UTM ends. */
char *skein_coordinates_dup_utm (SkeinLonLat position);
