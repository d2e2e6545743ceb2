/* Asks before planning erases the record of a plan's events. */

#pragma once

#include "model/skein-scenario.h"

#include <gtk/gtk.h>

/* Calls @agreed with the GObject @owner: at once if @scenario has no events, and otherwise if the
 * user agrees while @owner lives. */
void skein_ask_to_drop_events (GtkWindow *parent,
                               const SkeinScenario *scenario,
                               GCallback agreed,
                               gpointer owner);
