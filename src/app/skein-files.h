/* New, Open, Save and their kin, and the guards that keep work from being lost. */

#pragma once

#include "app/skein-window.h"

void skein_files_attach (SkeinWindow *window);

/* Asks about unsaved changes first. */
void skein_files_open (SkeinWindow *window, GFile *file);
/* Shows @scenario, whose reference it takes, as unsaved changes to the nullable @file. */
void skein_files_restore (SkeinWindow *window, SkeinScenario *scenario, GFile *file);
/* NULL until the document has one. */
GFile *skein_files_get_file (SkeinWindow *window);
/* A name to offer for an export, without an ending. */
char *skein_files_dup_stem (SkeinWindow *window);

/* @import gets the files that are dropped on the window and are not Skein documents. */
typedef void (*SkeinImportFunc) (SkeinWindow *window, GFile *file);
void skein_files_set_importer (SkeinWindow *window, SkeinImportFunc import);
