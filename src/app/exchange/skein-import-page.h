/* Imports files, chosen or dropped, one after another.
 *
 * Property to bind to: "has-file".
 *
 * Given at construction: "workspace", "files", "map", "preview". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_IMPORT_PAGE (skein_import_page_get_type ())
G_DECLARE_FINAL_TYPE (SkeinImportPage, skein_import_page, SKEIN, IMPORT_PAGE, GtkBox)

/* Lends its actions: import, replace-layer. */
GActionMap *skein_import_page_get_actions (SkeinImportPage *self);
