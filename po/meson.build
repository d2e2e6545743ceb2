catalogs = i18n.gettext('skein', preset: 'glib', args: ['--add-location=file'])[0]
