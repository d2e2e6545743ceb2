core_tests += ['conflict/test-check', 'conflict/test-separation', 'conflict/test-volume']
