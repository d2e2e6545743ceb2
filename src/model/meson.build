core_sources += files(
  'skein-aircraft-presets.c',
  'skein-aircraft.c',
  'skein-buffer.c',
  'skein-event.c',
  'skein-flight.c',
  'skein-item.c',
  'skein-motion-parameters.c',
  'skein-scenario.c',
)
