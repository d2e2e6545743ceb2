/* The part of the Import page where the planner says what a file's columns and points mean, and how
 * high its structures without a height are. It shows only what the file leaves open, and emits
 * "changed" when the file should be read again. */

#pragma once

#include "formats/import/skein-import-types.h"

#include <adwaita.h>

#define SKEIN_TYPE_IMPORT_CHOICES_PANEL (skein_import_choices_panel_get_type ())
G_DECLARE_FINAL_TYPE (SkeinImportChoicesPanel,
                      skein_import_choices_panel,
                      SKEIN,
                      IMPORT_CHOICES_PANEL,
                      AdwBin)

/* For the next file. */
void skein_import_choices_panel_clear (SkeinImportChoicesPanel *self);
/* Takes @form. For a file's first, it returns TRUE if choices were remembered, which now hold. */
gboolean skein_import_choices_panel_show (SkeinImportChoicesPanel *self, SkeinImportForm *form);
/* Free the columns of @options with g_strfreev(). */
void skein_import_choices_panel_fill_options (SkeinImportChoicesPanel *self,
                                              SkeinImportOptions *options);
gboolean skein_import_choices_panel_remember (SkeinImportChoicesPanel *self, GError **error);
