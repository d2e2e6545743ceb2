core_tests += 'model/test-model'
