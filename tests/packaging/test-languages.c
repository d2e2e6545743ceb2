/* The translations, and that a locale changes no file. */

#include "support/skein-test-files.h"

#define SPANISH "LOCPATH=$PWD LC_ALL=es_ES.UTF-8 "

/* Runs a Bash script in the scratch folder. It must succeed and print nothing. */
static void
expect_silence (const char *script)
{
  g_autofree char *out = NULL;

  g_assert_cmpint (skein_test_run ((const char *[]){ "bash", "-c", script, NULL }, &out, NULL), ==,
                   0);
  g_assert_cmpstr (out, ==, "");
}

static void
test_sources_listed (void)
{
  expect_silence (
      "cd \"$G_TEST_SRCDIR\" && po/list-sources | diff po/POTFILES - || echo 'Run po/list-sources >po/POTFILES'");
}

static void
test_catalogs (void)
{
  expect_silence (
      "for language in $(<\"$G_TEST_SRCDIR/po/LINGUAS\"); do\n"
      "  msgfmt --check -o out.mo \"$G_TEST_SRCDIR/po/$language.po\" 2>&1 || exit; done");
}

/* Spanish has a decimal comma. Few systems have the locale ready, so it is made here. */
static gboolean
make_locale (void)
{
  g_autofree char *half = NULL;

  skein_test_run ((const char *[]){ "bash", "-c",
                                    "localedef -i es_ES -f UTF-8 ./es_ES.UTF-8; " SPANISH
                                    "locale decimal_point",
                                    NULL },
                  &half, NULL);
  if (g_strcmp0 (half, ",\n") == 0)
    return TRUE;
  g_test_skip ("No locale with a decimal comma can be made");
  return FALSE;
}

static void
test_decimal_comma (void)
{
  if (!make_locale ())
    return;
  skein_test_write (
      "write-all",
      "set -e; mkdir \"$1\"; cd \"$1\"\n"
      "cli() { \"$SKEIN_CLI\" \"$@\" >/dev/null; }\n"
      "cli generate ports 8 --share 0.02 -o ports.json\n"
      "cli plan \"$G_TEST_SRCDIR/data/example.json\" -o plan.json\n"
      "cli generate event --for plan.json --at 400.5 --share 0.01 -o event.json\n"
      "cli reroute plan.json --event event.json -o rerouted.json || [ $? = 1 ]\n"
      "cli template --for plan.json -o template.csv\n"
      "for format in geojson kml csv f3548 report; do\n"
      "  cli export plan.json --format $format -o out.$format; done\n"
      "for format in qgc-plan wpl; do\n"
      "  cli export plan.json --format $format --operation parcel-1 -o out.$format; done\n"
      "cli export plan.json --format ed318 --country JPN -o out.ed318\n"
      "for source in out.geojson out.kml out.ed318 template.csv; do\n"
      "  cli import $source --into plan.json -o from-$source.json; done\n");
  /* In English, as sentences in a file follow the language. */
  expect_silence ("bash write-all point && " SPANISH "LANGUAGE=en bash write-all comma || exit\n"
                  "diff -r point comma | head -20");

  expect_silence (SPANISH "LANGUAGE= \"$SKEIN_CLI\" check point/plan.json | grep -q Vuelos");
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/languages/sources-listed", test_sources_listed);
  g_test_add_func ("/languages/catalogs", test_catalogs);
  g_test_add_func ("/languages/decimal-comma", test_decimal_comma);
  return g_test_run ();
}
