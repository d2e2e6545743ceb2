app_sources += files(
  'skein-progress.c',
  'skein-units.c',
  'skein-widgets.c',
)
