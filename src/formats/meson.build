subdir('io')
subdir('document')
subdir('import')
subdir('export')
