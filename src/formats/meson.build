core_sources += files(
  'skein-document-items.c',
  'skein-document-plan.c',
  'skein-document-write.c',
  'skein-document.c',
  'skein-file.c',
  'skein-json-parse.c',
  'skein-json-writer.c',
  'skein-json.c',
  'skein-wording.c',
)
