/* What the files of SkeinFiles share. */

#pragma once

#include "app/document/skein-files.h"

#include "app/document/skein-workspace.h"

/* What is to happen once the document may go, such as opening another. */
typedef void (*SkeinFilesStep) (SkeinFiles *self);

struct _SkeinFiles
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  GtkWindow *parent_window; /* weak */
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;

  char *title;
  char *subtitle;
  char *changed_notice;
  char *missing_notice;
  GFile *file;
  char *version; /* of @file as Skein last read or wrote it */
  GFileMonitor *monitor;

  GFile *to_open;
  GQueue to_import;          /* of GFile: what was dropped along with @to_open */
  SkeinFilesStep asking;     /* what waits for the user's answer */
  SkeinFilesStep after_save; /* what waits for a save that has not begun */
  SkeinFilesStep waiting;    /* what waits for the files that are being written */
  gboolean save_again;
};

#define SKEIN_JOB_SAVE "save"

/* Runs @step once no file is being written, and the user has saved or discarded their changes. */
void skein_files_guard (SkeinFiles *self, SkeinFilesStep step);
/* Makes the nullable @file the document's, known to be at @version. */
void skein_files_adopt (SkeinFiles *self, GFile *file, const char *version);
/* The nullable @next is guarded again after a save that succeeds. */
void skein_files_save (SkeinFiles *self, SkeinFilesStep next);
void skein_files_save_as (SkeinFiles *self);
/* Goes on with the step that waited for a file to be written. */
void skein_files_resume (SkeinFiles *self, gboolean succeeded);
/* A tag that changes when the file does; NULL if it is missing. Blocks. */
char *skein_files_query_version (GFile *file);
