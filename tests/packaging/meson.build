foreach name : ['test-installed', 'test-languages']
  test('packaging/' + name,
    executable(name.underscorify(), name + '.c', dependencies: support_dep),
    env: test_env,
    depends: [skein, skein_cli, desktop_file, metainfo, catalogs],
    protocol: 'tap',
    timeout: 120,
    suite: 'packaging',
  )
endforeach
