# What the desktop and the shell need to know of Skein.

datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'

desktop_file = i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'applications',
)

# AppStream takes screenshots only by web address, so without one they are commented out.
screenshots_url = get_option('screenshots_url')
metainfo = i18n.merge_file(
  input: configure_file(
    input: app_id + '.metainfo.xml.in',
    output: '@PLAINNAME@',
    configuration: {
      'SCREENSHOTS': screenshots_url.replace('&', '&amp;'),
      'SCREENSHOTS_START': screenshots_url == '' ? '<!--' : '',
      'SCREENSHOTS_END': screenshots_url == '' ? '-->' : '',
    },
  ),
  output: app_id + '.metainfo.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'metainfo',
)

install_data('../icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('../icons' / app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('../example.json', install_dir: datadir / 'skein')
install_man('skein.1', 'skein-cli.1')
foreach name : ['skein', 'skein-cli']
  install_data('completion.bash', rename: name, install_dir: datadir / 'bash-completion/completions')
endforeach

# A system without one of these tools has no such cache to bring up to date.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
