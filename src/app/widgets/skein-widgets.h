/* Small helpers that many widgets use. */

#pragma once

#include "model/skein-item.h"

#include <gtk/gtk.h>

/* Sets the name by which assistive technology knows @widget. */
void skein_set_accessible_name (gpointer widget, const char *name);
/* Names each control under @root after its tooltip, which GTK 4.8 does not do by itself. */
void skein_name_controls (GtkWidget *root);

/* A menu that closes on a submenu keeps the focus in GTK 4.8, and the window then takes no key.
 * This gives it to the menu's button. */
void skein_menu_return_focus (GtkPopover *menu);
/* Presents a message dialog with the focus on its default response, and not on a link above it. */
void skein_present_question (GtkWindow *dialog);

/* Plain text, aligned to the start, that wraps. @style is a nullable CSS class. */
GtkWidget *skein_paragraph_new (const char *text, const char *style);
/* Empties a GtkBox, a GtkListBox or a GtkFlowBox. */
void skein_box_clear (GtkWidget *box);

/* Adds the class @style to @widget, or removes it. */
void skein_set_css_class (gpointer widget, const char *style, gboolean wanted);
/* The name of the icon that stands for @kind in lists. */
const char *skein_item_kind_get_icon (SkeinItemKind kind);
/* The CSS class that colours that icon. */
const char *skein_item_kind_get_style (SkeinItemKind kind);
