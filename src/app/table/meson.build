app_sources += files(
  'skein-cell-grid.c',
  'skein-clip.c',
  'skein-clipboard.c',
  'skein-operations-table.c',
  'skein-sheet.c',
)
