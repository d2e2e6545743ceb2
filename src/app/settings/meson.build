app_sources += files(
  'skein-settings.c',
  'skein-units.c',
)
