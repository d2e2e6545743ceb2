#pragma once

#include "app/document/skein-files.h"

typedef struct _SkeinFiles SkeinFiles;
typedef void (*SkeinFilesStep) (SkeinFiles *files);

struct _SkeinFiles
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  GFile *file;
  char *version; /* of @file as Skein last read or wrote it */
  GFileMonitor *monitor;
  GtkWidget *banner;
  SkeinImportFunc import;

  GFile *to_open;
  GQueue to_import;          /* of GFile: what was dropped along with @to_open */
  SkeinFilesStep asking;     /* what waits for the user's answer */
  SkeinFilesStep after_save; /* what waits for a save that has not begun */
  SkeinFilesStep waiting;    /* what waits for the files that are being written */
  gboolean save_again;
};

#define SKEIN_JOB_SAVE "save"

/* Runs @step once no file is being written, and the user has saved or discarded their changes. */
void skein_files_guard (SkeinFiles *files, SkeinFilesStep step);
/* Makes the nullable @file the document's, known to be at @version. */
void skein_files_adopt (SkeinFiles *files, GFile *file, const char *version);
/* The nullable @next is guarded again after a save that succeeds. */
void skein_files_save (SkeinFiles *files, SkeinFilesStep next);
void skein_files_attach_saving (SkeinFiles *files);
void skein_files_attach_guard (SkeinFiles *files);
/* A tag that changes when the file does; NULL if it is missing. Blocks. */
char *skein_files_query_version (GFile *file);
