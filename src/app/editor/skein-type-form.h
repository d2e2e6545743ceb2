/* The fields of one aircraft type. Each edit is a step in the workspace's history.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_TYPE_FORM (skein_type_form_get_type ())
G_DECLARE_FINAL_TYPE (SkeinTypeForm, skein_type_form, SKEIN, TYPE_FORM, GtkBox)

/* Shows the type at @index in the current scenario. Call it again whenever that has changed. What
 * was typed for another type, and not committed, is dropped. */
void skein_type_form_show (SkeinTypeForm *self, guint index);
/* Commits what is half typed. Returns FALSE if a field refuses, and gives that the focus. */
gboolean skein_type_form_commit (SkeinTypeForm *self);
/* Puts back the values of the fields that are half typed or refused. Returns whether any was. */
gboolean skein_type_form_revert (SkeinTypeForm *self);
