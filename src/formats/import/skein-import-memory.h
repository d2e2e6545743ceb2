/* Remembers what the planner said of a file, for the next one with the same columns. The window
 * and the command line share one file in the user's configuration folder. */

#pragma once

#include "formats/import/skein-import-form.h"

typedef struct
{
  GStrv columns; /* as in SkeinImportOptions; nullable */
  SkeinPoints points;
} SkeinImportChoices;

/* FALSE if nothing is remembered for the columns of @form. */
gboolean skein_import_recall (const SkeinImportForm *form, SkeinImportChoices *choices);
/* With no choices, it forgets. */
gboolean skein_import_remember (const SkeinImportForm *form,
                                const SkeinImportChoices *choices,
                                GError **error);
void skein_import_choices_clear (SkeinImportChoices *choices);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinImportChoices, skein_import_choices_clear)
