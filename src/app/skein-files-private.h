#pragma once

#include "app/skein-files.h"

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
  SkeinFilesStep after_save; /* what waits for the save that is under way */
  gboolean save_again;
};

#define SKEIN_JOB_SAVE "save"

/* Runs @step at once, or when the user has saved or discarded their changes. */
void skein_files_guard (SkeinFiles *files, SkeinFilesStep step);
/* Makes the nullable @file the document's, known to be at @version. */
void skein_files_adopt (SkeinFiles *files, GFile *file, const char *version);
void skein_files_attach_saving (SkeinFiles *files);
/* A tag that changes when the file does; NULL if it is missing. Blocks. */
char *skein_files_query_version (GFile *file);
char *skein_files_dup_display_name (GFile *file);
