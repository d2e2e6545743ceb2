/* The card on the map that says what the colours mean, and chooses the routes to show.
 *
 * Given at construction: "review". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_LEGEND (skein_legend_get_type ())
G_DECLARE_FINAL_TYPE (SkeinLegend, skein_legend, SKEIN, LEGEND, GtkBox)
