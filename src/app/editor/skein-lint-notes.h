/* What is wrong with the selected item. It is hidden while nothing is.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_LINT_NOTES (skein_lint_notes_get_type ())
G_DECLARE_FINAL_TYPE (SkeinLintNotes, skein_lint_notes, SKEIN, LINT_NOTES, GtkBox)
