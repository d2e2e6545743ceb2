core_deps += dependency('proj', version: '>= 9.1', include_type: 'system')
core_deps += dependency('geos', version: '>= 3.11', include_type: 'system')
core_sources += files(
  'skein-box-tree.c',
  'skein-coordinates.c',
  'skein-gdal.c',
  'skein-geodesy.c',
  'skein-geoid.c',
  'skein-ground.c',
  'skein-outline-repair.c',
  'skein-outline.c',
  'skein-projection.c',
  'skein-shape.c',
  'skein-sun.c',
  'skein-terrain.c',
)

# GDAL is loaded at run time, by the name that linking it would have recorded.
gdal = dependency('gdal', version: '>= 3.6', include_type: 'system')
gdal_path = gdal.get_variable('libdir') / 'libgdal.so'
if not import('fs').exists(gdal_path)
  gdal_path = run_command(cc.cmd_array(), '-print-file-name=libgdal.so', check: true).stdout().strip()
endif
gdal_headers = run_command(find_program('objdump'), '-p', gdal_path, check: true).stdout()
gdal_library = gdal_headers.split('SONAME')[1].split()[0]
core_deps += [
  gdal.partial_dependency(compile_args: true, includes: true),
  declare_dependency(compile_args: '-DSKEIN_GDAL_LIBRARY="@0@"'.format(gdal_library)),
  dependency('gmodule-no-export-2.0', include_type: 'system'),
]
