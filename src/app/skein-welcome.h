/* The page that shows until there is a document. */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_WELCOME (skein_welcome_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWelcome, skein_welcome, SKEIN, WELCOME, AdwBin)

/* Lends the same files as a menu, which it keeps up to date. */
GMenuModel *skein_welcome_get_recent_menu (SkeinWelcome *self);
