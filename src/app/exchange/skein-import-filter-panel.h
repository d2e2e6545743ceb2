/* The part of the Import page that chooses among what was read: by kind, and by a zone's floor. It
 * emits "changed" when the filter is another. */

#pragma once

#include "formats/import/skein-import.h"

#include <gtk/gtk.h>

#define SKEIN_TYPE_IMPORT_FILTER_PANEL (skein_import_filter_panel_get_type ())
G_DECLARE_FINAL_TYPE (SkeinImportFilterPanel,
                      skein_import_filter_panel,
                      SKEIN,
                      IMPORT_FILTER_PANEL,
                      GtkBox)

/* For the next file: everything passes. */
void skein_import_filter_panel_clear (SkeinImportFilterPanel *self, const SkeinScenario *into);
/* Offers the filters that can make a difference to @import. */
void skein_import_filter_panel_show (SkeinImportFilterPanel *self,
                                     const SkeinImport *import,
                                     const SkeinScenario *into);
/* Takes in a number that is half typed. */
void skein_import_filter_panel_settle (SkeinImportFilterPanel *self);
/* Lent until it changes. */
const SkeinImportFilter *skein_import_filter_panel_get_filter (SkeinImportFilterPanel *self);
