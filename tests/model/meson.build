core_tests += [
  'model/test-model',
  'model/test-motion',
  'model/test-motion-recorded',
]
core_tests += 'model/test-heights'
