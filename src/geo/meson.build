core_deps += dependency('proj', version: '>= 9.1', include_type: 'system')
core_sources += files(
  'skein-box-tree.c',
  'skein-geodesy.c',
  'skein-ground.c',
  'skein-projection.c',
  'skein-shape.c',
  'skein-terrain.c',
)
