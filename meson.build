project('skein', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'org.skein.Skein'
prefix = get_option('prefix')

config = configuration_data()
config.set_quoted('SKEIN_APP_ID', app_id)
config.set_quoted('SKEIN_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', 'skein')
config.set_quoted('SKEIN_LOCALEDIR', prefix / get_option('localedir'))
config.set_quoted('SKEIN_DATADIR', prefix / get_option('datadir') / 'skein')
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  cc.get_supported_arguments(
    # Fused multiply-add would make flights depend on the processor.
    '-ffp-contract=off',
    '-fno-math-errno',
    # GCC 14 and later refuse these whatever the flags, so they must not pass with an older one.
    '-Werror=implicit-function-declaration',
    '-Werror=implicit-int',
    '-Werror=incompatible-pointer-types',
    '-Werror=int-conversion',
    '-Werror=return-type',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wmissing-prototypes',
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
  ),
  '-DG_LOG_DOMAIN="Skein"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  language: 'c',
)

includes = include_directories('.', 'src')

subdir('data')
subdir('src')
subdir('po')
subdir('tests')
