core_sources += files(
  'skein-csv.c',
  'skein-file-write.c',
  'skein-file.c',
  'skein-json-parse.c',
  'skein-json-writer.c',
  'skein-json.c',
  'skein-zone-outline.c',
)
