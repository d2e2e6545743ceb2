/* The three web providers, against a server on loopback. */

#include "elevation/skein-survey.h"
#include "support/skein-test-files.h"
#include "support/skein-test-server.h"
#include "support/skein-test-support.h"

#include <sys/resource.h>

#define SENDAI ((SkeinLonLat){ 140.86, 38.31 })

typedef struct
{
  SkeinTestServer *server;
  SkeinScenario *scenario;
  SkeinSurveyOptions options;
  SkeinSurvey *survey;
  SkeinTerrain *terrain;
  GError *error;
} Fixture;

static void
set_area (Fixture *f, SkeinLonLat centre, double half_m)
{
  g_clear_pointer (&f->scenario, skein_scenario_unref);
  skein_test_set_centre (centre);
  f->scenario = skein_test_scenario_new (half_m);
}

static void
set_up (Fixture *f, gconstpointer provider)
{
  f->server = skein_test_server_new (skein_test_hills_m);
  f->options = (SkeinSurveyOptions){ GPOINTER_TO_UINT (provider), f->server->url, SKEIN_TEST_KEY,
                                     .cache_folder = skein_test_make_folder () };
  set_area (f, SENDAI, 400);
}

static void
forget (Fixture *f)
{
  g_clear_pointer (&f->survey, skein_survey_free);
  g_clear_pointer (&f->terrain, skein_terrain_unref);
  g_clear_error (&f->error);
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  forget (f);
  skein_scenario_unref (f->scenario);
  skein_test_server_free (f->server);
}

static SkeinSurveyCost
prepare (Fixture *f)
{
  forget (f);
  f->survey = skein_survey_new (f->scenario, &f->options, &f->error);
  g_assert_no_error (f->error);
  return skein_survey_get_cost (f->survey);
}

static void
fetch (Fixture *f)
{
  prepare (f);
  f->server->n_requests = 0;
  f->terrain = skein_survey_run (f->survey, NULL, &f->error);
}

static void
fetch_afresh (Fixture *f)
{
  f->options.cache_folder = skein_test_make_folder ();
  fetch (f);
}

static void
assert_failure (Fixture *f, const char *words)
{
  g_assert_null (f->terrain);
  g_assert_nonnull (f->error);
  if (strstr (f->error->message, words) == NULL
      || strstr (f->error->message, SKEIN_TEST_KEY) != NULL)
    g_error ("“%s” should say “%s”, and hide the key", f->error->message, words);
}

static void
assert_hills (Fixture *f)
{
  g_assert_no_error (f->error);
  g_assert_true (skein_bounds_cover (f->terrain->bounds, f->scenario->airspace.bounds));
  for (int k = 0; k < 81; k++)
    {
      SkeinLonLat at = skein_test_position (k % 9 * 97 - 390, floor (k / 9.0) * 97 - 390);

      g_assert_cmpfloat_with_epsilon (skein_terrain_height_m (f->terrain, at),
                                      skein_test_hills_m (at), 0.3);
    }
}

/* Calls @visit on each file of the cache, and returns their size. */
static gsize
visit_cache (Fixture *f, void (*visit) (const char *path, const char *contents))
{
  g_autoptr (GDir) folder = g_dir_open (f->options.cache_folder, 0, NULL);
  gsize total = 0, size;

  for (const char *name; (name = g_dir_read_name (folder)) != NULL; total += size)
    {
      g_autofree char *path = g_build_filename (f->options.cache_folder, name, NULL),
                      *contents = NULL;

      g_assert_true (g_file_get_contents (path, &contents, &size, NULL));
      if (visit != NULL)
        visit (path, contents);
    }
  return total;
}

static void
assert_no_key (const char *path, const char *contents)
{
  g_assert_null (strstr (path, SKEIN_TEST_KEY));
  g_assert_null (strstr (contents, SKEIN_TEST_KEY));
}

static void
damage (const char *path, const char *contents)
{
  g_assert_true (g_file_set_contents (path, contents, 40, NULL));
}

static void
test_good_replies (Fixture *f, gconstpointer unused)
{
  static const guint batches[] = { 0, 100, 512 };
  guint foretold = prepare (f).n_requests;

  fetch (f);
  assert_hills (f);
  g_assert_cmpuint (f->server->n_requests, ==, foretold);
  g_assert_cmpuint (f->server->most_points, ==, batches[f->options.provider]);
  g_assert_true (skein_provider_made (f->options.provider, f->terrain));
  g_assert_cmpuint (skein_survey_get_report (f->survey)->notes->len, ==, 0);
  assert_no_key (f->terrain->source, "");
  g_assert_cmpuint (visit_cache (f, assert_no_key), >, 0);

  g_assert_cmpuint (prepare (f).n_requests, ==, 0);
  fetch (f);
  assert_hills (f);
  g_assert_cmpuint (f->server->n_requests, ==, 0);

  visit_cache (f, damage);
  fetch (f);
  assert_hills (f);
  g_assert_cmpuint (f->server->n_requests, ==, foretold);
}

static void
test_antimeridian (Fixture *f, gconstpointer unused)
{
  set_area (f, (SkeinLonLat){ 179.999, -16.8 }, 400);
  fetch (f);
  assert_hills (f);
  g_assert_cmpfloat (f->terrain->bounds.west, >, f->terrain->bounds.east);
}

static void
test_lasting_faults (Fixture *f, gconstpointer unused)
{
  gboolean tiles = f->options.provider == SKEIN_PROVIDER_TERRARIUM;
  const char *garbled = tiles ? "not a whole 256 × 256" : "not a list of heights";
  const char *const words[] = {
    [SKEIN_FAULT_NOT_FOUND] = "status 404",
    [SKEIN_FAULT_TOO_MANY] = "status 429 (too many requests); gave up after 4 tries",
    [SKEIN_FAULT_SERVER_ERROR] = "status 500",
    [SKEIN_FAULT_STALL] = "no complete reply came within 0.2 s",
    [SKEIN_FAULT_TRICKLE] = "no complete reply came within 0.2 s",
    [SKEIN_FAULT_CUT_OFF] = "gave up after 4 tries",
    [SKEIN_FAULT_HTML] = garbled,
    [SKEIN_FAULT_EMPTY] = garbled,
    [SKEIN_FAULT_HUGE] = "larger than 2 MiB",
    [SKEIN_FAULT_NESTED] = garbled,
    [SKEIN_FAULT_WRONG_COUNT] = tiles ? garbled : "wrong number of heights",
    [SKEIN_FAULT_OVER_LIMIT] = tiles ? garbled : "OVER_QUERY_LIMIT",
  };

  f->options.requests_per_s = 1000;
  for (guint fault = 0; fault < G_N_ELEMENTS (words); fault++)
    {
      /* A server of its own, since the last one may still be reading requests that were given up.
       */
      skein_test_server_free (f->server);
      f->server = skein_test_server_new (skein_test_hills_m);
      f->server->fault = fault;
      f->server->n_faults = G_MAXUINT;
      f->options.url = f->server->url;
      f->options.timeout_s = fault == SKEIN_FAULT_STALL || fault == SKEIN_FAULT_TRICKLE ? 0.2 : 2;
      fetch (f);
      assert_failure (f, words[fault]);
      g_assert_true (g_str_has_prefix (f->error->message, "127.0.0.1: "));
      g_assert_cmpuint (visit_cache (f, NULL), ==, 0);
    }
}

static void
test_passing_faults (Fixture *f, gconstpointer unused)
{
  static const SkeinServerFault faults[] = { SKEIN_FAULT_TOO_MANY, SKEIN_FAULT_SERVER_ERROR,
                                             SKEIN_FAULT_CUT_OFF, SKEIN_FAULT_STALL };
  guint foretold = prepare (f).n_requests;

  f->options.requests_per_s = 1000;
  f->options.timeout_s = 1;
  for (guint k = 0; k < G_N_ELEMENTS (faults); k++)
    {
      f->server->fault = faults[k];
      f->server->n_faults = 1;
      fetch_afresh (f);
      assert_hills (f);
      g_assert_cmpuint (f->server->n_requests, >, foretold);
    }
}

static double
get_holed_m (SkeinLonLat position)
{
  return skein_geodesic_distance_m (position, SENDAI) < 45 ? NAN : 250;
}

static double
get_half_m (SkeinLonLat position)
{
  return position.lat > SENDAI.lat ? NAN : 250;
}

static double
get_nothing_m (SkeinLonLat position)
{
  return NAN;
}

static void
test_voids (Fixture *f, gconstpointer unused)
{
  f->server->height_m = get_holed_m;
  fetch (f);
  g_assert_no_error (f->error);
  g_assert_cmpfloat (skein_survey_get_report (f->survey)->lowest_m, ==, 250);
  g_assert_cmpuint (skein_survey_get_report (f->survey)->n_filled, >, 0);
  g_assert_nonnull (strstr (skein_survey_get_report (f->survey)->notes->pdata[0], "filled"));

  f->server->height_m = get_half_m;
  fetch_afresh (f);
  assert_failure (f, "too wide a gap");

  f->server->height_m = get_nothing_m;
  fetch_afresh (f);
  assert_failure (f, "no heights for 100 %");
  g_assert_cmpuint (visit_cache (f, NULL), ==, 0);
}

static double
get_shore_m (SkeinLonLat position)
{
  return position.lon < SENDAI.lon ? -80 : 12;
}

static void
test_sea (Fixture *f, gconstpointer unused)
{
  f->server->height_m = get_shore_m;
  fetch (f);
  g_assert_cmpfloat (skein_survey_get_report (f->survey)->lowest_m, ==, 0);
  g_assert_cmpfloat (skein_survey_get_report (f->survey)->highest_m, <, 12.2);
  g_assert_nonnull (
      strstr (skein_survey_get_report (f->survey)->notes->pdata[0], "80.0 m below sea level"));
  g_assert_nonnull (strstr (f->terrain->source, "raised to sea level"));

  f->options.keep_below_sea = TRUE;
  fetch (f);
  g_assert_cmpfloat (skein_terrain_height_m (f->terrain, skein_test_position (-200, 0)), ==, -80);
  g_assert_nonnull (strstr (skein_survey_get_report (f->survey)->notes->pdata[0], "under water"));
}

static void
test_offline (Fixture *f, gconstpointer unused)
{
  f->options.offline = TRUE;
  fetch (f);
  assert_failure (f, "offline");
  g_assert_cmpuint (f->server->n_requests, ==, 0);
  f->options.offline = FALSE;
  fetch (f);
  f->options.offline = TRUE;
  fetch (f);
  assert_hills (f);
}

static guint
count_at_once (const Fixture *f)
{
  return f->options.provider == SKEIN_PROVIDER_OPENTOPODATA ? 1 : 4;
}

static void
cancel_once_asked (double fraction, gpointer data)
{
  Fixture *f = g_object_get_data (data, "fixture");

  if ((guint)g_atomic_int_get (&f->server->n_requests) >= count_at_once (f))
    g_cancellable_cancel (data);
}

static void
test_cancel (Fixture *f, gconstpointer unused)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  set_area (f, SENDAI, 6000);
  g_object_set_data (G_OBJECT (cancellable), "fixture", f);
  f->options.progress = cancel_once_asked;
  f->options.progress_data = cancellable;
  f->server->fault = SKEIN_FAULT_STALL;
  f->server->n_faults = G_MAXUINT;
  g_assert_cmpuint (prepare (f).n_requests, >, 8);
  g_assert_null (skein_survey_run (f->survey, cancellable, &f->error));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  /* None was answered, so all of these were under way at once. */
  g_assert_cmpuint (skein_survey_get_report (f->survey)->n_requests, ==, count_at_once (f));
}

static void
test_retry_after (Fixture *f, gconstpointer unused)
{
  set_area (f, SENDAI, 50);
  f->options.timeout_s = 2;
  f->options.requests_per_s = 1000;
  f->server->fault = SKEIN_FAULT_TOO_MANY;
  f->server->n_faults = 1;
  f->server->retry_after = "1";
  fetch (f);
  g_assert_no_error (f->error);
  g_assert_cmpint (f->server->last_us - f->server->first_us, >=, G_TIME_SPAN_SECOND);

  f->server->n_faults = 1;
  f->server->retry_after = "Fri, 31 Dec 2100 23:59:59 GMT";
  fetch_afresh (f);
  assert_failure (f, "asks to be left alone");
  g_assert_cmpuint (f->server->n_requests, ==, 1);
}

static void
test_rate (Fixture *f, gconstpointer unused)
{
  gint64 start_us = g_get_monotonic_time ();
  SkeinSurveyCost cost;

  f->options.requests_per_s = 20;
  cost = prepare (f);
  fetch (f);
  g_assert_cmpfloat (cost.least_s, >, 0.3);
  g_assert_cmpfloat ((f->server->last_us - start_us) / 1e6, >=, cost.least_s);

  /* The public server is only costed, never asked. */
  f->options.url = NULL;
  f->options.offline = TRUE;
  set_area (f, SENDAI, 7500);
  cost = prepare (f);
  g_assert_cmpuint (cost.n_requests, <=, 900);
  g_assert_cmpfloat (cost.least_s, ==, cost.n_requests - 1);
  g_assert_nonnull (strstr (skein_survey_get_report (f->survey)->notes->pdata[0], "ridge"));
}

static void
test_key (Fixture *f, gconstpointer unused)
{
  f->options.key = SKEIN_TEST_KEY "-wrong";
  fetch (f);
  assert_failure (f, "REQUEST_DENIED: Bad key ….");
  f->options.key = NULL;
  forget (f);
  g_assert_null (skein_survey_new (f->scenario, &f->options, &f->error));
  assert_failure (f, "needs a key");
}

static void
test_cache_bound (Fixture *f, gconstpointer unused)
{
  gsize one_area;

  fetch (f);
  one_area = visit_cache (f, NULL);
  f->options.cache_bytes = one_area * 3 / 2;
  set_area (f, (SkeinLonLat){ 140.96, 38.31 }, 400);
  fetch (f);
  g_assert_cmpuint (visit_cache (f, NULL), <=, f->options.cache_bytes);
  g_assert_cmpuint (prepare (f).n_requests, ==, 0);
  set_area (f, SENDAI, 400);
  g_assert_cmpuint (prepare (f).n_requests, >, 0);
}

static void
test_cache_mishaps (Fixture *f, gconstpointer unused)
{
  g_autofree char *draft =
      g_build_filename (f->options.cache_folder, "terrarium-0123.AB12CD", NULL);
  struct rlimit usual;

  /* As a kill during writing leaves it. */
  skein_test_write (draft, "half a tile");
  /* A limit on file size fails a write half way, as a full disk does. */
  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 100, usual.rlim_max }));
  fetch (f);
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &usual));
  g_assert_no_error (f->error);
  g_assert_cmpuint (skein_test_count_files (f->options.cache_folder), ==, 0);

  f->options.cache_folder = skein_test_write ("not-a-folder", "");
  fetch (f);
  g_assert_no_error (f->error);
}

static void
test_addresses (Fixture *f, gconstpointer unused)
{
  static const char *const bad[] = { "none", "file:///tmp", "127.0.0.1:80", "http://" };
  g_autofree char *template = g_strconcat (f->server->url, "{z}/{x}/{y}.png", NULL);

  fetch (f);
  f->options.url = template;
  g_assert_cmpuint (prepare (f).n_requests, ==, 0);
  for (guint k = 0; k < G_N_ELEMENTS (bad); k++)
    {
      forget (f);
      f->options.url = bad[k];
      g_assert_null (skein_survey_new (f->scenario, &f->options, &f->error));
      assert_failure (f, "must start with https://");
    }
}

static void
add (SkeinProvider provider, const char *name, void (*test) (Fixture *f, gconstpointer unused))
{
  static const char *const names[SKEIN_N_PROVIDERS] = { "terrarium", "opentopodata", "google" };
  g_autofree char *path = g_strdup_printf ("/%s/%s", names[provider], name);

  g_test_add (path, Fixture, GUINT_TO_POINTER (provider), set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_setenv ("GIO_USE_PROXY_RESOLVER", "dummy", TRUE);
  skein_test_init_files (&argc, &argv);
  for (guint provider = 0; provider < SKEIN_N_PROVIDERS; provider++)
    {
      add (provider, "good-replies", test_good_replies);
      add (provider, "antimeridian", test_antimeridian);
      add (provider, "lasting-faults", test_lasting_faults);
      add (provider, "passing-faults", test_passing_faults);
      add (provider, "voids", test_voids);
      add (provider, "sea", test_sea);
      add (provider, "offline", test_offline);
      add (provider, "cancel", test_cancel);
    }
  add (SKEIN_PROVIDER_TERRARIUM, "addresses", test_addresses);
  add (SKEIN_PROVIDER_TERRARIUM, "cache-mishaps", test_cache_mishaps);
  add (SKEIN_PROVIDER_OPENTOPODATA, "retry-after", test_retry_after);
  add (SKEIN_PROVIDER_OPENTOPODATA, "rate", test_rate);
  add (SKEIN_PROVIDER_OPENTOPODATA, "cache-bound", test_cache_bound);
  add (SKEIN_PROVIDER_GOOGLE, "key", test_key);
  return g_test_run ();
}
