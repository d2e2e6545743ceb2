/* Asking the user for files, and naming files to the user. */

#pragma once

#include <gtk/gtk.h>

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
