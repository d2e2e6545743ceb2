app_sources += files(
  'skein-event-card.c',
  'skein-event-tools.c',
  'skein-what-if-layer.c',
  'skein-what-if-page.c',
  'skein-what-if.c',
)
