core_tests += [
  'formats/test-document',
  'formats/test-export',
  'formats/test-export-flying',
  'formats/test-file',
  'formats/test-import-samples',
  'formats/test-import-tables',
  'formats/test-import-traffic',
  'formats/test-import-zones',
  'formats/test-json',
  'formats/test-limits',
  'formats/test-released',
  'formats/test-saving',
]

executable('bench-document', 'bench-document.c', dependencies: support_dep)
