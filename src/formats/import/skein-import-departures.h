/* When the operations of a table depart. */

#pragma once

#include "formats/import/skein-import-cells.h"

typedef enum
{
  SKEIN_NUMBERS_COUNT, /* seconds after the epoch, or the header's unit */
  SKEIN_NUMBERS_CLOCK,
  SKEIN_NUMBERS_UNCLEAR,
} SkeinNumbers;

/* What one cell cannot tell, but its column can. */
typedef struct
{
  SkeinNumbers numbers; /* what a bare one is */
  gboolean has_day_first, has_month_first;
  GTimeZone *zone;          /* NULL for the epoch's clock */
  const char *unknown_zone; /* the title that names one; nullable */
} SkeinTimeStyle;

void
skein_time_style_init (SkeinTimeStyle *style, SkeinImportContext *context, const SkeinTable *table);
void skein_time_style_clear (SkeinTimeStyle *style);
/* Leaves @depart_s as it is if the row gives no time. */
void skein_row_read_departure (const SkeinRow *row, const SkeinTimeStyle *style, double *depart_s);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinTimeStyle, skein_time_style_clear)
