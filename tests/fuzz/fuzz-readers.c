#include "fuzz-readers.h"

#include "conflict/skein-check.h"
#include "formats/skein-document.h"
#include "formats/skein-import.h"
#include "geo/skein-coordinates.h"

#include <glib/gstdio.h>
#include <unistd.h>

static void
use (const SkeinScenario *scenario)
{
  g_autoptr (GBytes) saved = skein_document_serialize (scenario);
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinScenario) opened = skein_document_parse (saved, "saved", &error);
  g_autoptr (SkeinVerdict) verdict = NULL;

  g_assert_no_error (error);
  verdict = skein_check (opened, NULL, &error);
  g_assert_true ((verdict == NULL) != (error == NULL));
}

static void
read_as_import (const uint8_t *data, size_t size)
{
  static const SkeinImportOptions options = { .epoch = "2030-04-01T08:00:00Z", .start = "0" };
  g_autofree char *path = NULL;
  int descriptor = g_file_open_tmp ("skein-fuzz-XXXXXX", &path, NULL);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (SkeinImport) import = NULL;
  g_autoptr (SkeinScenario) scenario = NULL;

  g_assert_cmpint (write (descriptor, data, size), ==, size);
  close (descriptor);
  import = skein_import_read (file, NULL, &options, NULL, NULL);
  g_unlink (path);
  scenario = import != NULL ? skein_import_apply (import, NULL, NULL) : NULL;
  if (scenario != NULL)
    use (scenario);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  g_autoptr (SkeinScenario) scenario = skein_document_parse (bytes, "input", NULL);
  g_autoptr (SkeinEvent) event = skein_event_parse (bytes, "input", NULL);
  g_autofree char *text =
      g_utf8_make_valid (size > 0 ? (const char *)data : "", (gssize)MIN (size, 80));
  SkeinReading readings[SKEIN_MAX_READINGS];

  if (scenario != NULL)
    use (scenario);
  if (event != NULL)
    g_bytes_unref (skein_event_serialize (event));
  for (guint k = skein_coordinates_parse (text, readings); k > 0; k--)
    g_assert_cmpfloat (fabs (readings[k - 1].position.lat), <=, 90);
  read_as_import (data, size);
  return 0;
}
