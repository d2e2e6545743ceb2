/* New, Open, Save and their kin, and the guards that keep work from being lost. */

#pragma once

#include "app/skein-window.h"
#include "app/widgets/skein-widgets.h"

void skein_files_attach (SkeinWindow *window);

/* Asks about unsaved changes first. */
void skein_files_open (SkeinWindow *window, GFile *file);
/* Shows @scenario, whose reference it takes, as unsaved changes to the nullable @file. */
void skein_files_restore (SkeinWindow *window, SkeinScenario *scenario, GFile *file);
/* NULL until the document has one. */
GFile *skein_files_get_file (SkeinWindow *window);
/* A name to offer for an export, without an ending. */
char *skein_files_dup_stem (SkeinWindow *window);
/* Asks for a file to write, beside the document's. @name_format takes that stem. */
void skein_files_choose_target (SkeinWindow *window,
                                const char *title,
                                const char *name_format,
                                SkeinFilesFunc chosen,
                                gpointer data);

/* @import gets the files that are dropped on the window and are not Skein documents. */
typedef void (*SkeinImportFunc) (SkeinWindow *window, GFile *file);
void skein_files_set_importer (SkeinWindow *window, SkeinImportFunc import);
