app_sources += files(
  'skein-what-if-card.c',
  'skein-what-if-layer.c',
  'skein-what-if-page.c',
  'skein-what-if-tools.c',
  'skein-what-if.c',
)
