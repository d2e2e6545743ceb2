app_sources += files(
  'skein-preferences.c',
  'skein-settings.c',
)
