/* The sidebar's Changes page: what the latest planning did to the flights that there were.
 *
 * Properties to bind to: "available", and "has-changes".
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_CHANGES_PAGE (skein_changes_page_get_type ())
G_DECLARE_FINAL_TYPE (SkeinChangesPage, skein_changes_page, SKEIN, CHANGES_PAGE, GtkBox)
