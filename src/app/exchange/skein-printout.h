/* The briefing, laid out for paper. */

#pragma once

#include <gtk/gtk.h>

/* An operation that prints @html, which is the export SKEIN_EXPORT_REPORT. */
GtkPrintOperation *skein_printout_new (GBytes *html, const char *name, GError **error);
