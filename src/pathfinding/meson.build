core_sources += files(
  'skein-independence.c',
  'skein-plan.c',
  'skein-solver-factory.c',
  'skein-solver.c',
  'skein-task.c',
)

subdir('auto')
subdir('voxel')
