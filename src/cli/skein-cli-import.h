/* What skein-cli import prints. */

#pragma once

#include "formats/import/skein-import.h"

typedef struct
{
  const SkeinImport *import;
  const SkeinImportForm *form;
  const SkeinImportOptions *options;
  const SkeinImportFilter *filter;
  gboolean as_json, is_verbose, outdates_plan;
} SkeinCliImport;

void skein_cli_report_import (const SkeinCliImport *run);
/* A line for each column, with its role and its first values. */
void skein_cli_print_columns (const SkeinImportForm *form, gboolean as_json);
