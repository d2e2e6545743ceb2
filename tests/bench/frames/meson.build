executable('bench-frames', 'bench-frames.c',
  dependencies: ui_test_dep,
  c_args: '-DSKEIN_SCHEMA_FOLDER="@0@"'.format(meson.project_build_root() / 'data'),
)
