core_tests += 'experiment/test-experiment'
