# Installed data files.

# The app finds this copy beside itself, and so runs without being installed.
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
install_data(app_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')

resources = gnome.compile_resources('skein-resources', 'skein.gresource.xml',
  source_dir: ['.', '../ui', '../docs'],
  c_name: 'skein',
)

install_data('skein.schema.json', install_dir: get_option('datadir') / 'skein')
subdir('packaging')
