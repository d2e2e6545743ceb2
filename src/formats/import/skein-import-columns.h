/* Finds the header of a table of places or operations, and what each column holds. */

#pragma once

#include "formats/import/skein-import-context.h"
#include "formats/io/skein-csv.h"

/* A place's three roles follow each other in this order. The first stands for the place. */
enum
{
  SKEIN_PLACE_LAT,
  SKEIN_PLACE_LON,
  SKEIN_PLACE_WHOLE, /* a port, or both coordinates in one cell */
};

/* Indexes in a row, or -1. */
typedef struct
{
  int index;
  int minutes, seconds, hemisphere; /* of a coordinate that is spread over several columns */
  double factor; /* from the header's unit to metres, seconds and kilograms; -1 for west or south */
  gboolean states_unit;     /* the header or a choice does */
  SkeinDimension dimension; /* of the title's unit, where that is sure and no choice replaces it */
  SkeinMeaning choice;      /* with no role if there is none */
} SkeinTableColumn;

typedef struct
{
  SkeinCsvReader reader; /* at the row after the header */
  GPtrArray *header;
  SkeinTableColumn columns[SKEIN_N_ROLES];
  gboolean has_easting;
} SkeinTable;

/* FALSE if no row near the top names a place. The header is then the likeliest row, or NULL. */
gboolean
skein_table_find_header (SkeinTable *table, const SkeinImportContext *context, const char *text);
gboolean skein_table_has (const SkeinTable *table, SkeinRole role);
gboolean skein_table_has_place (const SkeinTable *table, SkeinRole place);
/* The role of the column at @index, or of the coordinate that it is a part of. */
SkeinRole skein_table_get_role (const SkeinTable *table, int index);
/* NULL if there is no such column. */
const char *skein_table_get_title (const SkeinTable *table, SkeinRole role);
/* NULL if it is empty, or @index is -1. */
const char *skein_row_get_cell (const GPtrArray *row, int index);
/* Metres, seconds or kilograms in a unit such as "min" or "km/h"; NAN if @text is none. */
double skein_table_scan_unit (const char *text);
/* What the unit among the words of @text measures, if there is one. */
SkeinDimension skein_table_find_dimension (const char *text);
/* Whether it has no numbers, and a cell each that names a latitude and a longitude. */
gboolean skein_row_looks_like_header (const GPtrArray *row);
void skein_table_clear (SkeinTable *table);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinTable, skein_table_clear)
