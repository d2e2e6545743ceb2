core_sources += files(
  'skein-duration.c',
  'skein-error.c',
  'skein-installation.c',
  'skein-memory.c',
  'skein-parallel.c',
  'skein-scan-height.c',
  'skein-scan-time.c',
  'skein-scan.c',
  'skein-text.c',
)
