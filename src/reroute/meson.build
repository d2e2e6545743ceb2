core_sources += files(
  'skein-assignment.c',
  'skein-diversion.c',
  'skein-escape.c',
  'skein-event-record.c',
  'skein-online-id.c',
  'skein-own-routes.c',
  'skein-reroute.c',
  'skein-situation.c',
  'skein-strategy.c',
)
