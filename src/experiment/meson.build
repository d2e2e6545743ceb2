core_sources += files(
  'skein-experiment-plot.c',
  'skein-experiment-table.c',
  'skein-experiment.c',
  'skein-generate.c',
  'skein-thesis-figures.c',
)
