core_tests += 'net/test-client'
