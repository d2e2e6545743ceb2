/* The one reader of numbers, units, angles, heights and times, as people type them and as other
 * programs write them. The command line, the window and the importers all use it. Results are in
 * metres, seconds, kilograms and degrees. Only skein_scan_quantity() depends on the locale. */

#pragma once

#include "base/skein-text.h"

#define SKEIN_FOOT_M 0.3048
#define SKEIN_MILE_M 1609.344
#define SKEIN_NAUTICAL_MILE_M 1852.0
#define SKEIN_DAY_S 86400.0

/* Numbers and units: skein-scan.c */

typedef enum
{
  SKEIN_DIMENSION_NONE,
  SKEIN_DIMENSION_LENGTH,
  SKEIN_DIMENSION_SPEED,
  SKEIN_DIMENSION_DURATION,
  SKEIN_DIMENSION_MASS,
} SkeinDimension;

/* The unit that a field shows its value in, and that a bare number is taken to have. */
typedef struct
{
  SkeinDimension dimension;
  double size;        /* in metres and seconds */
  const char *symbol; /* as shown, so perhaps translated; nullable */
} SkeinFieldUnit;

/* NAN unless all of @text (nullable), but for white space around it, is a finite number. */
double skein_scan_number (const char *text);
/* The same, where the decimal mark may also be a comma. */
double skein_scan_decimal (const char *text);
/* The decimal number in a group of skein_text_match(), or @fallback if the group is empty. */
double skein_scan_group (const GMatchInfo *match, int group, double fallback);
/* The size of a unit such as "km/h" or "feet", in any case. NAN if it is not one of @dimension. */
double skein_scan_unit (const char *symbol, SkeinDimension dimension);
/* What a person types into a field, such as "12,5" or "2 km". Where the user's locale makes a
 * number ambiguous, as 1,500 is in English, it is refused. The error is a sentence for the user. */
gboolean skein_scan_quantity (const char *text, SkeinFieldUnit unit, double *value, GError **error);
/* Degrees, minutes and seconds or fewer, with a sign or a letter from @hemispheres, which is "NS"
 * or "EW". With a letter they may run together, as in 520030N. A comma is a decimal mark. NAN if it
 * is none. */
double skein_scan_angle (const char *text, const char *hemispheres);

/* Times: skein-scan-time.c */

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
/* The moment of skein_scan_date(), in @zone if it has no offset. NULL if it is out of range. */
GDateTime *skein_moment_to_date_time (SkeinMoment moment, GTimeZone *zone);
/* A typed time with no offset but perhaps a number of days, as in "08:30" or "08:30 +1 d", in
 * seconds since the midnight of day 0. Any letter stands for "d". NAN if it is none. */
double skein_scan_day_clock_s (const char *text);
/* Two of those, as in "08:15-09:00" or "10:30 to". An end that is left out is infinite. They may
 * be in the wrong order. */
gboolean skein_scan_period (const char *text, double *from_s, double *until_s);

/* Heights and lengths in files, where 1,500 is fifteen hundred: skein-scan-height.c */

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
