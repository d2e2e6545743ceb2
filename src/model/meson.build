core_sources += files(
  'skein-error.c',
  'skein-event.c',
  'skein-flight.c',
  'skein-installation.c',
  'skein-item.c',
  'skein-memory.c',
  'skein-parallel.c',
  'skein-scenario.c',
)
