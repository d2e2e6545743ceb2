app_sources += files(
  'skein-about.c',
  'skein-preferences-dialog.c',
  'skein-setting-row.c',
  'skein-terrain-preferences.c',
)
