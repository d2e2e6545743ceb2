/* Numbers, angles, heights and times as people and programs write them, in any locale. */

#pragma once

#include <glib.h>

#define SKEIN_FOOT_M 0.3048
#define SKEIN_DAY_S 86400.0
#define SKEIN_NAUTICAL_MILE_M 1852.0

/* No name, cell or value in another program's file is longer. */
#define SKEIN_MAX_TEXT_BYTES 1000

/* Cuts longer @text (nullable) in place, ending it with an ellipsis. Returns it. */
char *skein_text_shorten (char *text);
/* The same for a copy, without reading all of @text. */
char *skein_text_dup_short (const char *text);

/* Turns spaces that do not break into plain ones, in place. Returns @text. */
char *skein_text_unify_spaces (char *text);

/* NAN unless all of @text (nullable), but for white space around it, is a finite number. */
double skein_scan_number (const char *text);
/* Degrees, minutes and seconds or fewer, with a sign or a letter from @hemispheres, which is "NS"
 * or "EW". A comma is a decimal mark. NAN if it is none. */
double skein_scan_angle (const char *text, const char *hemispheres);

typedef struct
{
  double seconds;  /* since midnight, or since 1970, on the writer's clock */
  double offset_s; /* of that clock from UTC; NAN if it is not given */
  gboolean is_whole_day;
} SkeinMoment;

/* Such as 8:30, 08:30:00.5Z, 24:00+01:00 or 8:30 PM. */
gboolean skein_scan_clock (const char *text, SkeinMoment *moment);
/* A date with the year first, or as 31.12.2030, and perhaps a clock. */
gboolean skein_scan_date (const char *text, SkeinMoment *moment);

typedef enum
{
  SKEIN_DATUM_UNSTATED,
  SKEIN_DATUM_GROUND,
  SKEIN_DATUM_SEA,
  SKEIN_DATUM_PRESSURE,
  SKEIN_DATUM_ELLIPSOID,
} SkeinDatum;

typedef struct
{
  double value;  /* INFINITY for unlimited */
  double unit_m; /* 0 if it is not given */
  SkeinDatum datum;
} SkeinStatedHeight;

/* Such as GND, UNL, FL65, 2500ft MSL or 300 m AGL. */
gboolean skein_scan_height (const char *text, SkeinStatedHeight *height);

/* In metres: a number, or such as 500 m, 1,500 ft, 2.5 km or 3 NM. NAN if it is none. */
double skein_scan_length_m (const char *text);

/* Whether @word is one of the words in @list, which are parted by single spaces. */
gboolean skein_scan_is_among (const char *word, const char *list);
/* The words of a column's or property's name, in lower case and without accents. */
GStrv skein_scan_words (const char *name);
/* Compiles @pattern into @cache on first use, ignoring case. NULL if @text does not match. */
GMatchInfo *skein_scan_search (GRegex **cache, const char *pattern, const char *text);
/* The same for one value, which never matches if it is longer than SKEIN_MAX_TEXT_BYTES. */
GMatchInfo *skein_scan_match (GRegex **cache, const char *pattern, const char *text);
/* The number in a group, or @fallback if the group is empty. */
double skein_scan_group (const GMatchInfo *match, int group, double fallback);
