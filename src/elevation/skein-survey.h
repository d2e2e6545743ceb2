/* Gets the ground's heights for a scenario, from a web service or from files. See
 * docs/using/terrain.md.
 *
 * Preparing and running are two steps, so that the cost can be shown in between. */

#pragma once

#include "elevation/skein-coverage.h"

#include <gio/gio.h>

typedef enum
{
  SKEIN_PROVIDER_TERRARIUM,
  SKEIN_PROVIDER_OPENTOPODATA,
  SKEIN_PROVIDER_GOOGLE,
} SkeinProvider;

#define SKEIN_N_PROVIDERS 3
#define SKEIN_DEFAULT_SPACING_M 30

/* Zero is the default of every member. */
typedef struct
{
  SkeinProvider provider;
  const char *url;          /* NULL or empty: the provider's public server */
  const char *key;          /* Google's */
  const char *const *files; /* paths of DEM files to read instead, ending with NULL */
  double spacing_m;         /* between samples, about */
  gboolean keep_below_sea;  /* what lies below sea level is dry land, not sea bed */
  gboolean offline;         /* the cache alone may answer */
  double timeout_s;         /* of one request; the pauses between tries scale with it */
  double requests_per_s;    /* it never lifts the limit of a public server */
  const char *cache_folder;
  gsize cache_bytes;
  void (*progress) (double fraction, gpointer data); /* on the thread that runs the survey */
  gpointer progress_data;
} SkeinSurveyOptions;

typedef struct
{
  guint n_requests; /* those that the cache cannot answer; retries aside */
  double least_s;   /* what the rate limit alone makes them take */
} SkeinSurveyCost;

typedef struct
{
  guint n_requests; /* really sent */
  guint n_filled;   /* samples that had no height */
  guint n_raised;   /* samples that lay below sea level */
  double lowest_m, highest_m;
  double spacing_m; /* the wider of the two */
  GPtrArray *notes; /* translated sentences; show them all */
} SkeinSurveyReport;

typedef struct _SkeinSurvey SkeinSurvey;

/* Copies @options, and sends nothing. */
SkeinSurvey *
skein_survey_new (const SkeinScenario *scenario, const SkeinSurveyOptions *options, GError **error);
void skein_survey_free (SkeinSurvey *self);
SkeinSurveyCost skein_survey_get_cost (const SkeinSurvey *self);
/* The server's name; never a key or a password. NULL for files. */
const char *skein_survey_get_host (const SkeinSurvey *self);

/* Once only. It blocks; call it from a worker thread. Every height of the result is a real one. */
SkeinTerrain *skein_survey_run (SkeinSurvey *self, GCancellable *cancellable, GError **error);
const SkeinSurveyReport *skein_survey_get_report (const SkeinSurvey *self);

/* A copy of @scenario on @terrain, which is nullable. Other ground makes its plan out of date. */
SkeinScenario *skein_survey_apply (const SkeinScenario *scenario, SkeinTerrain *terrain);

/* By its name on the command line. */
gboolean skein_provider_from_name (const char *name, SkeinProvider *provider, GError **error);
/* Whether @terrain came from @provider. */
gboolean skein_provider_made (SkeinProvider provider, const SkeinTerrain *terrain);
/* A page that credits the data behind @terrain, or NULL. */
const char *skein_provider_find_credits (const SkeinTerrain *terrain);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinSurvey, skein_survey_free)
