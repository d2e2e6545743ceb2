app_sources += files(
  'skein-exchange.c',
  'skein-export-dialog.c',
  'skein-exporter.c',
  'skein-import-choices-panel.c',
  'skein-import-column-row.c',
  'skein-import-filter-panel.c',
  'skein-import-page.c',
  'skein-import-preview.c',
  'skein-import-report.c',
  'skein-printer.c',
  'skein-printout.c',
)
