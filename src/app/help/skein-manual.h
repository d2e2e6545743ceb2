/* The manual, in a window of its own. It needs no network and no other program. */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_MANUAL (skein_manual_get_type ())
G_DECLARE_FINAL_TYPE (SkeinManual, skein_manual, SKEIN, MANUAL, AdwWindow)

GtkWindow *skein_manual_new (GtkWindow *parent);
