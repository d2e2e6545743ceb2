core_tests += 'geo/test-coordinates'
