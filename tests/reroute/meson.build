core_tests += [
  'reroute/test-assignment',
  'reroute/test-awkward',
  'reroute/test-flyable',
  'reroute/test-harm',
  'reroute/test-limits-in-flight',
  'reroute/test-reroute',
  'reroute/test-rounds',
  'reroute/test-snapshot',
  'reroute/test-strategies',
  'reroute/test-wings-in-flight',
]
