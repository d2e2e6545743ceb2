i18n.gettext('skein', preset: 'glib')
