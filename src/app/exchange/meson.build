app_sources += files(
  'skein-exchange.c',
  'skein-export-dialog.c',
  'skein-exporter.c',
  'skein-import-page.c',
  'skein-import-preview.c',
  'skein-import-report.c',
  'skein-printer.c',
  'skein-printout.c',
)
