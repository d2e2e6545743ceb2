/* Excel's and OpenDocument's workbooks, each sheet as CSV. */

#pragma once

#include "formats/io/skein-zip.h"

typedef struct
{
  char *name;
  /* Each row is on the line of its number. Dates are as 2030-04-01 08:30:00, and a formula is its
   * last result. A merged cell is in its first column, on each of its rows that is not empty. */
  GString *csv;
} SkeinSheet;

/* Whether a workbook's archive needs this member unpacked. */
gboolean skein_workbook_needs (const char *member_name);
/* "Excel" or "OpenDocument", if these SkeinZipMember are a workbook's; or else NULL. */
const char *skein_workbook_get_format (const GArray *members);
/* Of SkeinSheet. Errors do not name the archive. */
GArray *skein_workbook_read (const GArray *members, GCancellable *cancellable, GError **error);
