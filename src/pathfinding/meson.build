core_sources += files(
  'skein-plan.c',
  'skein-solver.c',
  'skein-task.c',
)

subdir('any-angle')
