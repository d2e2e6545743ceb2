/* A survey is one loading of terrain, and this file sets it up and finishes it.
 *
 * Heights come from a provider (-terrarium.c, -point-services.c), whose addresses -download.c
 * fetches, or from files (-dem.c). Rasters pass through -resample.c. All end in a grid that -grid.c
 * sizes and repairs. A new provider is a SkeinProviderClass in the table below. */

#include "config.h"

#include "base/skein-limits.h"
#include "elevation/skein-survey-private.h"
#include "net/skein-client.h"

#include <glib/gi18n-lib.h>

/* The planner's range, with a margin. */
#define MAX_SIDE_M (3 * SKEIN_MAX_RANGE_M)

static const SkeinProviderClass *const providers[SKEIN_N_PROVIDERS] = {
  &skein_terrarium_provider, &skein_opentopodata_provider, &skein_google_provider
};

gboolean
skein_provider_from_name (const char *name, SkeinProvider *provider, GError **error)
{
  for (guint k = 0; k < SKEIN_N_PROVIDERS; k++)
    if (g_ascii_strcasecmp (name, providers[k]->name) == 0)
      {
        *provider = k;
        return TRUE;
      }
  return skein_fail (error, SKEIN_ERROR_INVALID,
                     _ ("there is no provider “%s”; choose terrarium, opentopodata or google"),
                     name);
}

gboolean
skein_provider_made (SkeinProvider provider, const SkeinTerrain *terrain)
{
  return terrain->source != NULL && g_str_has_prefix (terrain->source, providers[provider]->source);
}

const char *
skein_provider_find_credits (const SkeinTerrain *terrain)
{
  for (guint k = 0; k < SKEIN_N_PROVIDERS; k++)
    if (skein_provider_made (k, terrain))
      return providers[k]->credits;
  return NULL;
}

double
skein_survey_get_spacing_m (const SkeinSurvey *self)
{
  return self->options.spacing_m > 0 ? self->options.spacing_m : SKEIN_DEFAULT_SPACING_M;
}

void
skein_survey_note (SkeinSurvey *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_ptr_array_add (self->report.notes, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

void
skein_survey_report_progress (const SkeinSurvey *self, double fraction)
{
  if (self->options.progress != NULL)
    self->options.progress (fraction, self->options.progress_data);
}

char *
skein_survey_dup_base_path (const SkeinSurvey *self)
{
  char *path = g_strdup (g_uri_get_path (self->base));

  while (g_str_has_suffix (path, "/"))
    path[strlen (path) - 1] = '\0';
  return path;
}

void
skein_survey_add_url (SkeinSurvey *self, const char *path, const char *query)
{
  const char *own = g_uri_get_query (self->base);
  g_autofree char *both = own != NULL ? g_strjoin ("&", own, query, NULL) : g_strdup (query);

  g_ptr_array_add (self->urls,
                   g_uri_join (G_URI_FLAGS_ENCODED, g_uri_get_scheme (self->base),
                               g_uri_get_userinfo (self->base), g_uri_get_host (self->base),
                               g_uri_get_port (self->base), path, both, NULL));
}

static gboolean
choose_area (SkeinSurvey *self, const SkeinScenario *scenario, GError **error)
{
  SkeinVec2 size_m;

  if (!skein_coverage_get_area (scenario, &self->needed, &self->wanted))
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("the scenario has no area yet; give it bounds, a port or an operation"));
  size_m = skein_bounds_get_size_m (self->wanted);
  return (size_m.x <= MAX_SIDE_M && size_m.y <= MAX_SIDE_M)
         || skein_fail (error, SKEIN_ERROR_LIMIT,
                        _ ("the area is %.0f × %.0f km, but terrain can be at most %.0f km across"),
                        size_m.x / 1000, size_m.y / 1000, MAX_SIDE_M / 1000);
}

static gboolean
choose_server (SkeinSurvey *self, const char *url, GError **error)
{
  g_autoptr (GUri) usual = g_uri_parse (self->provider->url, G_URI_FLAGS_ENCODED, NULL);
  double limit = self->provider->requests_per_s, *rate = &self->options.requests_per_s;

  self->base = url != NULL && url[0] != '\0' ? skein_url_parse (url) : g_uri_ref (usual);
  /* The address is not repeated, since it may hold a password. */
  if (self->base == NULL)
    return skein_fail (
        error, SKEIN_ERROR_INVALID,
        _ ("the provider’s address must start with https:// or http:// and a server’s name"));
  self->is_public = g_ascii_strcasecmp (g_uri_get_host (self->base), g_uri_get_host (usual)) == 0;
  if (self->is_public && limit > 0 && (*rate <= 0 || *rate > limit))
    *rate = limit;
  return TRUE;
}

SkeinSurvey *
skein_survey_new (const SkeinScenario *scenario, const SkeinSurveyOptions *options, GError **error)
{
  g_autoptr (SkeinSurvey) self = g_new0 (SkeinSurvey, 1);

  g_return_val_if_fail (scenario != NULL && options != NULL, NULL);
  g_return_val_if_fail (options->provider < SKEIN_N_PROVIDERS, NULL);

  self->options = *options;
  self->options.url = NULL;
  self->options.key = options->provider == SKEIN_PROVIDER_GOOGLE ? g_strdup (options->key) : NULL;
  self->options.files = (const char *const *)g_strdupv ((char **)options->files);
  self->options.cache_folder =
      options->cache_folder != NULL
          ? g_strdup (options->cache_folder)
          : g_build_filename (g_get_user_cache_dir (), "skein", "elevation", NULL);
  self->urls = g_ptr_array_new_with_free_func (g_free);
  self->report.notes = g_ptr_array_new_with_free_func (g_free);
  if (!choose_area (self, scenario, error))
    return NULL;
  if (options->files != NULL && options->files[0] != NULL)
    return g_steal_pointer (&self);
  self->provider = providers[options->provider];
  self->cache = (SkeinCache){ .folder = self->options.cache_folder,
                              .prefix = self->provider->name,
                              .max_bytes = options->cache_bytes,
                              .max_age_days = self->provider->max_age_days };
  if (!choose_server (self, options->url, error) || !self->provider->prepare (self, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
skein_survey_free (SkeinSurvey *self)
{
  g_free ((char *)self->options.key);
  g_strfreev ((char **)self->options.files);
  g_free ((char *)self->options.cache_folder);
  g_clear_pointer (&self->base, g_uri_unref);
  g_clear_pointer (&self->terrain, skein_terrain_unref);
  g_ptr_array_unref (self->urls);
  g_ptr_array_unref (self->report.notes);
  g_free (self->state);
  g_free (self);
}

SkeinSurveyCost
skein_survey_get_cost (const SkeinSurvey *self)
{
  SkeinSurveyCost cost = { 0 };

  for (guint k = 0; k < self->urls->len; k++)
    if (!skein_cache_has (&self->cache, self->urls->pdata[k]))
      cost.n_requests++;
  if (self->options.requests_per_s > 0 && cost.n_requests > 0)
    cost.least_s = (cost.n_requests - 1) / self->options.requests_per_s;
  return cost;
}

const char *
skein_survey_get_host (const SkeinSurvey *self)
{
  return self->base != NULL ? g_uri_get_host (self->base) : NULL;
}

const SkeinSurveyReport *
skein_survey_get_report (const SkeinSurvey *self)
{
  return &self->report;
}

/* Rounds up to a decimetre, which keeps the document short, and records what was done. */
static void
conclude (SkeinSurvey *self)
{
  SkeinTerrain *terrain = self->terrain;
  SkeinSurveyReport *report = &self->report;
  GString *source =
      g_string_new (terrain->source != NULL ? terrain->source : self->provider->source);

  report->lowest_m = INFINITY;
  report->highest_m = -INFINITY;
  for (gsize k = 0; k < (gsize)terrain->columns * terrain->rows; k++)
    {
      /* Adding zero turns −0 into 0. */
      terrain->heights_m[k] = ceil (terrain->heights_m[k] * 10 - 0.05) / 10 + 0.0;
      report->lowest_m = skein_min (report->lowest_m, terrain->heights_m[k]);
      report->highest_m = skein_max (report->highest_m, terrain->heights_m[k]);
    }
  if (report->n_filled > 0)
    g_string_append (source, "; voids filled");
  if (report->n_raised > 0)
    g_string_append (source, "; raised to sea level where lower");
  g_free (terrain->source);
  terrain->source = g_string_free (source, FALSE);
}

SkeinTerrain *
skein_survey_run (SkeinSurvey *self, GCancellable *cancellable, GError **error)
{
  gboolean ok;

  g_return_val_if_fail (self != NULL, NULL);

  if (self->provider == NULL)
    ok = skein_dem_survey (self, cancellable, error);
  else
    ok = skein_download_all (self, cancellable, error)
         && self->provider->finish (self, cancellable, error);
  if (!ok)
    return NULL;
  conclude (self);
  return g_steal_pointer (&self->terrain);
}

static gboolean
is_same_ground (const SkeinTerrain *a, const SkeinTerrain *b)
{
  if (a == NULL || b == NULL)
    return a == b;
  if (a->columns != b->columns || a->rows != b->rows || a->bounds.west != b->bounds.west
      || a->bounds.south != b->bounds.south || a->bounds.east != b->bounds.east
      || a->bounds.north != b->bounds.north)
    return FALSE;
  for (gsize k = 0; k < (gsize)a->columns * a->rows; k++)
    if (a->heights_m[k] != b->heights_m[k])
      return FALSE;
  return TRUE;
}

SkeinScenario *
skein_survey_apply (const SkeinScenario *scenario, SkeinTerrain *terrain)
{
  SkeinScenario *copy = skein_scenario_copy (scenario);

  if (copy->flights->len > 0 && !is_same_ground (scenario->terrain, terrain))
    copy->plan_outdated = TRUE;
  g_clear_pointer (&copy->terrain, skein_terrain_unref);
  copy->terrain = terrain != NULL ? skein_terrain_ref (terrain) : NULL;
  return copy;
}
