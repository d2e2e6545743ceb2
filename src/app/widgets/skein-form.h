/* Labelled fields in two columns, each with its unit and a place for its error. */

#pragma once

#include <gtk/gtk.h>

typedef struct
{
  GtkWidget *label, *control, *error;
  GtkWidget *entry; /* NULL if the control is something else */
  GtkWidget *unit;
} SkeinFormRow;

GtkWidget *skein_form_new (void);
/* Texts are translated; @help is nullable. With no @control, the row gets an entry. */
SkeinFormRow
skein_form_add (GtkWidget *form, const char *label, const char *help, GtkWidget *control);
/* Adds @widget across both columns. */
void skein_form_add_wide (GtkWidget *form, GtkWidget *widget);
void skein_form_row_set_visible (const SkeinFormRow *row, gboolean visible);
/* For a row with an entry. @symbol may be empty. */
void skein_form_row_set_unit (const SkeinFormRow *row, const char *symbol);
/* NULL clears it. */
void skein_form_row_set_error (const SkeinFormRow *row, const char *message);
