test_env = environment({
  'G_DEBUG': 'fatal-warnings',
  'G_TEST_BUILDDIR': meson.project_build_root(),
  'G_TEST_SRCDIR': meson.project_source_root(),
  'GIO_USE_VFS': 'local',
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
  'SKEIN_CLI': skein_cli.full_path(),
})

support_deps = [core_dep, dependency('json-glib-1.0', include_type: 'system')]
support = static_library('support',
  'support/skein-test-exhaustion.c',
  'support/skein-test-files.c',
  'support/skein-test-fleet.c',
  'support/skein-test-maker.c',
  'support/skein-test-oracle.c',
  'support/skein-test-planning.c',
  'support/skein-test-wind.c',
  'support/skein-test-server.c',
  'support/skein-test-support.c',
  include_directories: '.',
  dependencies: support_deps,
)
support_dep = declare_dependency(
  link_with: support,
  include_directories: '.',
  dependencies: support_deps,
)

# Each folder adds its test programs, as paths from here without the ending.
core_tests = ['test-layers', 'test-project']
subdir('base')
subdir('geo')
subdir('model')
subdir('conflict')
subdir('pathfinding')
subdir('reroute')
subdir('dispatch')
subdir('net')
subdir('elevation')
subdir('weather')
subdir('formats')
subdir('experiment')
subdir('cli')

# Those that share work among threads; they also run under ThreadSanitizer.
threaded_tests = [
  'conflict/test-check',
  'conflict/test-separation',
  'dispatch/test-token-passing',
  'model/test-model',
  'pathfinding/auto/test-auto',
  'pathfinding/voxel/test-voxel-plans',
  'reroute/test-awkward',
  'reroute/test-reroute',
]

foreach path : core_tests
  program = executable(path.underscorify(), path + '.c', dependencies: support_dep)
  test(path, program,
    env: test_env,
    depends: skein_cli,
    protocol: 'tap',
    timeout: 300,
    suite: path in threaded_tests ? ['core', 'threads'] : 'core',
  )
endforeach

subdir('app')
subdir('packaging')
subdir('bench/frames')
subdir('bench/solve')
subdir('fuzz')
