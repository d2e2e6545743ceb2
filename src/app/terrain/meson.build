app_sources += files(
  'skein-relief-layer.c',
  'skein-relief-paint.c',
  'skein-terrain-loading.c',
  'skein-terrain-preferences.c',
)
