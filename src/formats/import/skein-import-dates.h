/* Dates, clocks and time zones as offices write them in tables. */

#pragma once

#include <glib.h>

typedef struct
{
  int year, month, day;    /* a year below 100 lacks its century */
  gboolean may_be_swapped; /* the day and the month were bare numbers, in this order */
  gboolean is_dotted;      /* as 12.05.2031, which always has the day first */
} SkeinWrittenDate;

/* Returns what follows a date at the start of @text, or NULL if there is none. */
const char *skein_written_date_scan (const char *text, SkeinWrittenDate *date);
/* Such as 9:30, 0930, 14.30, 9h30 or 2 pm, in seconds since midnight. Returns what follows, or NULL
 * if @text does not start so. */
const char *skein_written_clock_scan (const char *text, double *seconds);
/* Looks for a time zone anywhere in @text: UTC+2, Z, CEST or Europe/Warsaw. @zone is NULL if there
 * is none, and FALSE is returned if there is one that is unknown or could be several. */
gboolean skein_written_zone_find (const char *text, GTimeZone **zone);
