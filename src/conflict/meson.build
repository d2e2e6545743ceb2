core_sources += files(
  'skein-bands.c',
  'skein-check.c',
  'skein-exit.c',
  'skein-index.c',
  'skein-rules.c',
  'skein-separation.c',
  'skein-volume.c',
  'skein-world.c',
)
