app_sources += files(
  'skein-relief-layer.c',
  'skein-relief-paint.c',
  'skein-terrain-loader.c',
  'skein-terrain-settings.c',
)
