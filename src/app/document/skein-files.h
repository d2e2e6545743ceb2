/* The document's file: New, Open, Save and their kin, and the guards that keep work from being
 * lost.
 *
 * Properties to bind to: "title" and "subtitle", for the header bar; "changed-notice" and
 * "missing-notice", which are NULL unless another program has changed or removed the file.
 * Signal: "import-requested" (GFile *), for a dropped file that is no Skein document.
 *
 * Given at construction: "workspace", "parent-window". */

#pragma once

#include "app/widgets/skein-file-chooser.h"
#include "model/skein-scenario.h"

#define SKEIN_TYPE_FILES (skein_files_get_type ())
G_DECLARE_FINAL_TYPE (SkeinFiles, skein_files, SKEIN, FILES, GObject)

/* NULL until the document has one. */
GFile *skein_files_get_file (SkeinFiles *self);
/* A tag for that file as Skein last read or wrote it; nullable. */
const char *skein_files_get_version (SkeinFiles *self);

/* A name to offer for an export, without an ending. */
char *skein_files_dup_stem (SkeinFiles *self);

/* Shows @scenario, whose reference it takes, as unsaved changes to the nullable @file, made
 * while that was at @version. With none known, saving asks before it writes over the file. */
void
skein_files_restore (SkeinFiles *self, SkeinScenario *scenario, GFile *file, const char *version);

/* Asks about unsaved changes first. */
void skein_files_open (SkeinFiles *self, GFile *file);

/* Starts a new scenario if the window has none yet. */
void skein_files_ensure_document (SkeinFiles *self);

/* Takes a list of GFile that was dropped on the window. The first Skein document among them is
 * opened, and "import-requested" is emitted for each of the rest. */
void skein_files_drop (SkeinFiles *self, const GSList *dropped);

/* Lends its actions: new, open, open-example, open-recent, reload, save, save-as, close. */
GActionMap *skein_files_get_actions (SkeinFiles *self);

/* Destroys the parent window, once no file is being written and no work would be lost. */
void skein_files_close (SkeinFiles *self);

/* Asks for a file to write, beside the document's. @name_format takes skein_files_dup_stem(). */
void skein_files_choose_target (SkeinFiles *self,
                                const char *title,
                                const char *name_format,
                                SkeinFilesFunc chosen,
                                gpointer data);
