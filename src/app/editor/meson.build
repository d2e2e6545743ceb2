app_sources += files(
  'skein-item-layers.c',
  'skein-item-list.c',
  'skein-item-model.c',
  'skein-item-shapes.c',
)
