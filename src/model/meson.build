core_sources += files(
  'skein-aircraft-presets.c',
  'skein-aircraft.c',
  'skein-buffer.c',
  'skein-event.c',
  'skein-flight.c',
  'skein-item.c',
  'skein-motion-curve.c',
  'skein-motion-legs.c',
  'skein-motion-parameters.c',
  'skein-motion-recovery.c',
  'skein-motion.c',
  'skein-scenario.c',
)
