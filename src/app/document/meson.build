app_sources += files(
  'skein-autosave.c',
  'skein-files-guard.c',
  'skein-files-save.c',
  'skein-files.c',
  'skein-job.c',
  'skein-undo.c',
  'skein-workspace-jobs.c',
  'skein-workspace-selection.c',
  'skein-workspace.c',
)
