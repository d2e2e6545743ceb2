ui_test = static_library('ui-test', 'skein-ui-test.c',
  dependencies: app_dep.partial_dependency(compile_args: true, includes: true),
)
ui_test_dep = declare_dependency(
  link_with: ui_test,
  include_directories: '.',
  dependencies: [app_dep, support_dep],
)

# Test programs that link the app, as paths from here without the ending.
app_tests = []
app_tests += 'test-authoring'
app_tests += 'test-edits'
app_tests += 'test-safekeeping'
app_tests += 'test-sources'
app_tests += 'test-window'
app_tests += 'test-planning'
app_tests += 'test-exchange'
app_tests += 'test-terrain'
app_tests += 'test-review'
app_tests += 'test-route-set'

foreach path : app_tests
  program = executable(path.underscorify(), path + '.c', dependencies: ui_test_dep)
  test('app/' + path, program,
    env: test_env,
    depends: [schemas, skein],
    protocol: 'tap',
    timeout: 600,
    suite: 'app',
  )
endforeach

benchmark('editing',
  executable('bench_editing', 'bench-editing.c', dependencies: ui_test_dep, build_by_default: false),
  env: test_env,
  depends: schemas,
  protocol: 'tap',
  timeout: 600,
)
