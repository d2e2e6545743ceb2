core_sources += files(
  'skein-document-items.c',
  'skein-document-plan.c',
  'skein-document-write.c',
  'skein-document.c',
)
