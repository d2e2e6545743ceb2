/* The part of the Import page where the planner says what a file's columns and points mean, how
 * high its structures without a height are, and what flies its operations. It shows only what the
 * file leaves open, and emits "changed" when the file should be read again. */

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
void skein_import_choices_panel_clear (SkeinImportChoicesPanel *self, const SkeinScenario *into);
/* Takes @form. For a file's first, it returns TRUE if choices were remembered, which now hold. */
gboolean skein_import_choices_panel_show (SkeinImportChoicesPanel *self, SkeinImportForm *form);
/* Free the columns of @options with g_strfreev(), and its aircraft with g_free(). */
void skein_import_choices_panel_fill_options (SkeinImportChoicesPanel *self,
                                              const SkeinScenario *into,
                                              SkeinImportOptions *options);
gboolean skein_import_choices_panel_remember (SkeinImportChoicesPanel *self, GError **error);
