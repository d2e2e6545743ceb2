/* The dialog that adds, edits and removes aircraft types, and gives one to operations without.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_TYPES_DIALOG (skein_types_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SkeinTypesDialog, skein_types_dialog, SKEIN, TYPES_DIALOG, AdwWindow)

/* It is modal, and opens on the type of the selected operation. */
GtkWindow *skein_types_dialog_new (SkeinWorkspace *workspace, GtkWindow *parent);
