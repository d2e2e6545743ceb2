/* Times reading and writing a document, with Skein's JSON or json-glib's. One run measures one
 * of them, so that the peak of memory is its own. */

#include "formats/skein-document.h"

#include <json-glib/json-glib.h>
#include <sys/resource.h>

static double
take_lap_ms (gint64 *since_us)
{
  gint64 before_us = *since_us;

  *since_us = g_get_monotonic_time ();
  return (*since_us - before_us) / 1000.0;
}

int
main (int argc, char **argv)
{
  gboolean is_own = argc == 3 && g_str_equal (argv[1], "skein");
  g_autoptr (SkeinScenario) scenario = NULL;
  g_autoptr (JsonNode) tree = NULL;
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (GError) error = NULL;
  double read_ms, write_ms;
  struct rusage usage;
  gint64 lap_us;
  char *text;
  gsize size;

  if (argc != 3 || !g_file_get_contents (argv[2], &text, &size, NULL))
    {
      g_printerr ("Usage: bench-document skein|json-glib FILE\n");
      return 2;
    }
  bytes = g_bytes_new_take (text, size);
  lap_us = g_get_monotonic_time ();
  if (is_own)
    scenario = skein_document_parse (bytes, argv[2], &error);
  else
    tree = json_from_string (text, &error);
  g_assert_no_error (error);
  read_ms = take_lap_ms (&lap_us);
  g_clear_pointer (&bytes, g_bytes_unref);
  if (is_own)
    g_bytes_unref (skein_document_serialize (scenario));
  else
    g_free (json_to_string (tree, FALSE));
  write_ms = take_lap_ms (&lap_us);
  getrusage (RUSAGE_SELF, &usage);
  g_print ("%.1f MB: read %.0f ms, write %.0f ms, peak %ld MB\n", size / 1e6, read_ms, write_ms,
           usage.ru_maxrss / 1024);
  return 0;
}
