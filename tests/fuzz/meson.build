test('fuzz/test-mutations',
  executable('test-mutations', 'test-mutations.c', 'fuzz-readers.c', dependencies: core_dep),
  env: test_env, protocol: 'tap', suite: 'core',
)

if cc.get_id() == 'clang'
  executable('fuzz-readers', 'fuzz-readers.c',
    dependencies: core_dep,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endif
