core_tests += ['reroute/test-assignment', 'reroute/test-awkward', 'reroute/test-reroute']
core_tests += 'reroute/test-harm'
