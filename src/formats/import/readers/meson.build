core_sources += files(
  'skein-read-csv.c',
  'skein-read-geojson.c',
  'skein-read-geozone.c',
  'skein-read-gis.c',
  'skein-read-kml.c',
  'skein-read-openair.c',
  'skein-read-qgc.c',
  'skein-read-traffic.c',
  'skein-read-zip.c',
)
