/* Exports the document, and saves the CSV template for operations. Disposing of it closes its
 * dialog.
 *
 * Given at construction: "workspace", "files", "planner", "parent-window". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_EXPORTER (skein_exporter_get_type ())
G_DECLARE_FINAL_TYPE (SkeinExporter, skein_exporter, SKEIN, EXPORTER, GObject)

/* Lends its actions: export, export-json, save-template. */
GActionMap *skein_exporter_get_actions (SkeinExporter *self);
