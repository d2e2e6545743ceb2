/* The main window. ui/skein-window.ui shows how it is put together, and docs/design/window.md says
 * why. No part of the window includes this header. */

#pragma once

#include "app/document/skein-files.h"
#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"

#include <adwaita.h>

#define SKEIN_TYPE_WINDOW (skein_window_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWindow, skein_window, SKEIN, WINDOW, AdwApplicationWindow)

SkeinWindow *skein_window_new (GtkApplication *application);

SkeinWorkspace *skein_window_get_workspace (SkeinWindow *self);

SkeinFiles *skein_window_get_files (SkeinWindow *self);

SkeinMap *skein_window_get_map (SkeinWindow *self);
