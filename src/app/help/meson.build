app_sources += files(
  'skein-manual.c',
  'skein-markdown.c',
)
