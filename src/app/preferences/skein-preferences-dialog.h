/* The Preferences window. */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_PREFERENCES_DIALOG (skein_preferences_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPreferencesDialog,
                      skein_preferences_dialog,
                      SKEIN,
                      PREFERENCES_DIALOG,
                      AdwPreferencesWindow)

/* @workspace runs what takes time, such as storing a key. */
GtkWindow *skein_preferences_dialog_new (SkeinWorkspace *workspace, GtkWindow *parent);
