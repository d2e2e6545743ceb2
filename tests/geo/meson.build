core_tests += 'geo/test-coordinates'
core_tests += ['geo/test-ground', 'geo/test-projection', 'geo/test-shape']
