/* Small parts that several features use. */

#pragma once

#include "model/skein-item.h"
#include "pathfinding/skein-solver.h"

#include <adwaita.h>

/* Sets the name by which assistive technology knows @widget. */
void skein_set_accessible_name (gpointer widget, const char *name);
/* Names each control under @root after its tooltip, which GTK 4.8 does not do by itself. */
void skein_name_controls (GtkWidget *root);
/* @action is nullable. */
GtkWidget *skein_icon_button_new (const char *icon, const char *tooltip, const char *action);
/* Plain text, aligned to the start, that wraps. @style is a nullable CSS class. */
GtkWidget *skein_paragraph_new (const char *text, const char *style);
/* Empties a GtkBox or a GtkListBox. */
void skein_box_clear (GtkWidget *box);

static inline gpointer
skein_builder_get (GtkBuilder *builder, const char *id)
{
  return gtk_builder_get_object (builder, id);
}

void skein_set_css_class (gpointer widget, const char *style, gboolean wanted);
const char *skein_item_kind_get_icon (SkeinItemKind kind);
/* The CSS class that colours that icon. */
const char *skein_item_kind_get_style (SkeinItemKind kind);

/* A list row with an icon, a title and a line of detail, all plain text. */
GtkWidget *skein_list_row_new (gboolean wrap);
void skein_list_row_set (GtkWidget *row,
                         const char *icon,
                         const char *icon_style,
                         const char *title,
                         const char *detail);

/* A radio button for each solver. They keep @chosen up to date, which must outlive them. */
GtkWidget *skein_solver_choices_new (SkeinSolverKind *chosen);

/* A notice across the window, for SKEIN_SLOT_BANNER. It starts hidden. */
GtkWidget *skein_banner_new (void);
/* A NULL @text hides it. @button and @action are nullable. */
void skein_banner_set (GtkWidget *banner, const char *text, const char *button, const char *action);

/* Its last part, as valid text. */
char *skein_file_dup_display_name (GFile *file);

/* @files holds GFile. Not called if the user cancels or @parent has gone. */
typedef void (*SkeinFilesFunc) (GListModel *files, gpointer data);
/* Shows a file chooser, and lends it so that filters, a name and so on can be set. */
GtkFileChooser *skein_choose_file (gpointer parent,
                                   const char *title,
                                   GtkFileChooserAction action,
                                   SkeinFilesFunc chosen,
                                   gpointer data);
/* @patterns are apart by spaces. */
void skein_chooser_add_filter (GtkFileChooser *chooser, const char *name, const char *patterns);
