/* An icon, a title and a line of detail. */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_LIST_ROW (skein_list_row_get_type ())
G_DECLARE_FINAL_TYPE (SkeinListRow, skein_list_row, SKEIN, LIST_ROW, GtkBox)

/* Without @wrap, long texts are cut short, and every row is as high as the next. */
GtkWidget *skein_list_row_new (gboolean wrap);

/* A row with no icon, to label a radio button. */
GtkWidget *skein_list_row_new_choice (const char *title, const char *detail);

/* The texts are plain. @icon, the CSS class @icon_style and @detail are nullable. Call it once the
 * row has its parent, which is given the texts as its accessible name and description. */
void skein_list_row_set (SkeinListRow *self,
                         const char *icon,
                         const char *icon_style,
                         const char *title,
                         const char *detail);
/* Puts @widget under the detail; once. The getter gives NULL until then. */
void skein_list_row_set_extra (SkeinListRow *self, GtkWidget *widget);
GtkWidget *skein_list_row_get_extra (SkeinListRow *self);
