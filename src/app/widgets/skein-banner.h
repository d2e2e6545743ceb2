/* A notice with one button.
 *
 * Properties: "text", which is plain, and hides the banner while it is NULL; "button-label" and
 * "action-name". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_BANNER (skein_banner_get_type ())
G_DECLARE_FINAL_TYPE (SkeinBanner, skein_banner, SKEIN, BANNER, GtkBox)
