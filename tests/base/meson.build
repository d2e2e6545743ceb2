core_tests += 'base/test-scan'
