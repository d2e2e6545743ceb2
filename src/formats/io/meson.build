core_deps += dependency('libarchive', version: '>= 3.6', include_type: 'system')
core_sources += files(
  'skein-csv.c',
  'skein-file-write.c',
  'skein-file.c',
  'skein-json-parse.c',
  'skein-json-writer.c',
  'skein-json.c',
  'skein-stand-in.c',
  'skein-stop-text.c',
  'skein-workbook-merges.c',
  'skein-workbook-ods.c',
  'skein-workbook-xlsx.c',
  'skein-workbook.c',
  'skein-zip.c',
  'skein-zone-outline.c',
)
