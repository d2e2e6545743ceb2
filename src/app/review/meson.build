app_sources += files(
  'skein-plan-findings.c',
  'skein-review.c',
  'skein-route-layer.c',
)
