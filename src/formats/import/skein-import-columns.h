/* Finds the header of a table of ports or operations, and what each column holds. */

#pragma once

#include "formats/io/skein-csv.h"

/* A place's three columns follow each other in this order. */
enum
{
  SKEIN_PLACE_LAT,
  SKEIN_PLACE_LON,
  SKEIN_PLACE_WHOLE, /* a port, or both coordinates in one cell */
};

typedef enum
{
  SKEIN_COLUMN_SITE = 0,
  SKEIN_COLUMN_START = 3,
  SKEIN_COLUMN_GOAL = 6,
  SKEIN_COLUMN_SERVICE = 9,
  SKEIN_COLUMN_ID = 12,
  SKEIN_COLUMN_NAME,
  SKEIN_COLUMN_DURATION,
  SKEIN_COLUMN_HEIGHT,
  SKEIN_COLUMN_EASTING,
  SKEIN_COLUMN_DEPART, /* from here on as skein_operation_numbers[] */
  SKEIN_COLUMN_MAX_DELAY,
  SKEIN_COLUMN_SPEED,
  SKEIN_COLUMN_CLIMB,
  SKEIN_COLUMN_RADIUS,
  SKEIN_COLUMN_ENDURANCE,
  SKEIN_COLUMN_PRIORITY,
  SKEIN_N_COLUMNS,
} SkeinColumn;

typedef struct
{
  SkeinCsvReader reader; /* at the row after the header */
  GPtrArray *header;
  int cells[SKEIN_N_COLUMNS];      /* the index of each in a row, or -1 */
  double factors[SKEIN_N_COLUMNS]; /* from the header's unit to metres and seconds */
} SkeinTable;

/* FALSE if no row near the top names a place. */
gboolean skein_table_find_header (SkeinTable *table, const char *text);
gboolean skein_table_has_place (const SkeinTable *table, SkeinColumn place);
/* Metres or seconds in a unit such as "min" or "km/h"; NAN if @text is none. */
double skein_table_scan_unit (const char *text);
void skein_table_clear (SkeinTable *table);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinTable, skein_table_clear)
