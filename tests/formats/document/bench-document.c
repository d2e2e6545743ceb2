/* Times reading and writing a document, with Skein's JSON or json-glib's. One run measures one
 * of them, so that the peak of memory is its own. */

#include "formats/document/skein-document.h"

#include <json-glib/json-glib.h>
#include <sys/resource.h>
#include <time.h>

/* Processor time, which other work on the machine hardly changes. */
static double
take_lap_ms (clock_t *since)
{
  clock_t before = *since;

  *since = clock ();
  return (*since - before) * 1000.0 / CLOCKS_PER_SEC;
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
  clock_t lap;
  char *text;
  gsize size;

  if (argc != 3 || !g_file_get_contents (argv[2], &text, &size, NULL))
    {
      g_printerr ("Usage: bench-document skein|json-glib FILE\n");
      return 2;
    }
  bytes = g_bytes_new_take (text, size);
  lap = clock ();
  if (is_own)
    scenario = skein_document_parse (bytes, argv[2], &error);
  else
    tree = json_from_string (text, &error);
  g_assert_no_error (error);
  read_ms = take_lap_ms (&lap);
  g_clear_pointer (&bytes, g_bytes_unref);
  if (is_own)
    g_bytes_unref (skein_document_serialize (scenario));
  else
    g_free (json_to_string (tree, FALSE));
  write_ms = take_lap_ms (&lap);
  getrusage (RUSAGE_SELF, &usage);
  g_print ("%.1f MB: read %.0f ms, write %.0f ms, peak %ld MB\n", size / 1e6, read_ms, write_ms,
           usage.ru_maxrss / 1024);
  return 0;
}
