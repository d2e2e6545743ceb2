/* The dialog that makes many operations at once.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_ADD_MANY_DIALOG (skein_add_many_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SkeinAddManyDialog, skein_add_many_dialog, SKEIN, ADD_MANY_DIALOG, AdwWindow)

/* The scenario must have a port. The dialog is modal, and destroys itself when it is done. */
GtkWindow *skein_add_many_dialog_new (SkeinWorkspace *workspace, GtkWindow *parent);
