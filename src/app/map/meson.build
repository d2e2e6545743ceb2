app_sources += files(
  'skein-base-layer.c',
  'skein-geography.c',
  'skein-grid-layer.c',
  'skein-layer.c',
  'skein-map-input.c',
  'skein-map.c',
  'skein-navigation.c',
  'skein-paint.c',
  'skein-picture.c',
  'skein-tile-layer.c',
  'skein-tile-source.c',
  'skein-view.c',
)
