/* The sidebar's What If page.
 *
 * Properties to bind to: "available", while there is a plan or an event; "has-event".
 *
 * Given at construction: "what-if". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_WHAT_IF_PAGE (skein_what_if_page_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWhatIfPage, skein_what_if_page, SKEIN, WHAT_IF_PAGE, GtkBox)
