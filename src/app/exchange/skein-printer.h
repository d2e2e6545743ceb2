/* Prints the briefing.
 *
 * Given at construction: "workspace", "files", "parent-window". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_PRINTER (skein_printer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPrinter, skein_printer, SKEIN, PRINTER, GObject)

/* Lends its actions: print. */
GActionMap *skein_printer_get_actions (SkeinPrinter *self);
