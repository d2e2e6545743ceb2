core_sources += files(
  'skein-import-budget.c',
  'skein-import-columns.c',
  'skein-import-context.c',
  'skein-import-cut.c',
  'skein-import-detect.c',
  'skein-import-heights.c',
  'skein-import-ids.c',
  'skein-import-json.c',
  'skein-import-mission.c',
  'skein-import-properties.c',
  'skein-import-result.c',
  'skein-import-template.c',
  'skein-import-text.c',
  'skein-import-time.c',
  'skein-import-types.c',
  'skein-import-zone.c',
  'skein-import.c',
)

subdir('readers')
