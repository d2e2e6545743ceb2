core_tests += 'elevation/test-dem'
core_tests += 'elevation/test-providers'
core_tests += 'elevation/test-terrain-command'
