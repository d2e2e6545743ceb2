core_sources += files(
  'skein-event.c',
  'skein-flight.c',
  'skein-item.c',
  'skein-scenario.c',
)
