core_deps += dependency('geos', version: '>= 3.11', include_type: 'system')

subdir('io')
subdir('document')
subdir('import')
subdir('export')
