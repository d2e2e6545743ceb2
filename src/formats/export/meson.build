core_sources += files(
  'skein-export-context.c',
  'skein-export-ed318.c',
  'skein-export-f3548.c',
  'skein-export-geojson.c',
  'skein-export-kml.c',
  'skein-export-map.c',
  'skein-export-mission.c',
  'skein-export-report.c',
  'skein-export-schedule.c',
  'skein-export.c',
  'skein-wording.c',
)
