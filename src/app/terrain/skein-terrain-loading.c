/* Loads terrain in the background, unasked where that is cheap, and says when there is none. */

#include "config.h"

#include "app/terrain/skein-terrain-private.h"

#include "app/editor/skein-drawing.h"
#include "app/preferences/skein-preferences.h"
#include "app/preferences/skein-settings.h"
#include "app/skein-features.h"
#include "app/skein-findings.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"
#include "elevation/skein-google-key.h"

#include <glib/gi18n-lib.h>

#define JOB "terrain"
#define SETTLE_MS 600
#define MAX_UNASKED_REQUESTS 100

typedef enum
{
  COUNTING,
  ASKED,
  UNASKED,
} Purpose;

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  GtkWidget *banner, *dry_land;
  GListStore *findings;
  GStrv files; /* of the question that is open */
  guint timer;

  gboolean has_tried, was_removed; /* so that what was undone, failed or removed is left alone */
  SkeinBounds tried;
  char *failure;

  SkeinTerrain *loaded; /* the last result, and what there is to say about it */
  GPtrArray *notes;
  gboolean is_waiting, is_noted, was_asked;
} Loader;

typedef struct
{
  Loader *loader;
  Purpose purpose;
  SkeinScenario *scenario;
  SkeinSurveyOptions options;
  SkeinSurvey *survey;
  SkeinSurveyCost cost;
  SkeinTerrain *terrain;
} Attempt;

static void schedule (Loader *self);
static void start (Loader *self, Purpose purpose, gboolean keep_below_sea);

static gboolean
dips_below_sea (const SkeinTerrain *terrain)
{
  for (gsize k = 0; terrain != NULL && k < (gsize)terrain->columns * terrain->rows; k++)
    if (terrain->heights_m[k] < 0)
      return TRUE;
  return FALSE;
}

static void
report_progress (double fraction, gpointer job)
{
  skein_job_report (job, fraction, NULL);
}

static gpointer
work (SkeinJob *job, gpointer data, GError **error)
{
  Attempt *attempt = data;
  SkeinSurveyOptions options = attempt->options;
  g_autofree char *key = options.provider == SKEIN_PROVIDER_GOOGLE && options.files == NULL
                             ? skein_google_key_lookup (skein_job_get_cancellable (job))
                             : NULL;

  options.key = key;
  options.progress = report_progress;
  options.progress_data = job;
  attempt->survey = skein_survey_new (attempt->scenario, &options, error);
  if (attempt->survey == NULL)
    return NULL;
  attempt->cost = skein_survey_get_cost (attempt->survey);
  if (attempt->purpose == COUNTING
      || (attempt->purpose == UNASKED && attempt->cost.n_requests > MAX_UNASKED_REQUESTS))
    return attempt;
  attempt->terrain = skein_survey_run (attempt->survey, skein_job_get_cancellable (job), error);
  return attempt->terrain != NULL ? attempt : NULL;
}

static char *
describe_cost (const Attempt *attempt)
{
  guint n = attempt->cost.n_requests;
  g_autofree char *duration = skein_show_duration (attempt->cost.least_s);
  GString *text = g_string_new (NULL);

  if (attempt->options.files != NULL)
    g_string_append (text, _ ("The heights are read from the files that you chose."));
  else if (n == 0)
    g_string_append (text, _ ("This area’s heights are in the cache, so no request is needed."));
  else
    g_string_printf (text,
                     g_dngettext (GETTEXT_PACKAGE, "This area needs %u request to %s.",
                                  "This area needs %u requests to %s.", n),
                     n, skein_survey_get_host (attempt->survey));
  if (attempt->cost.least_s >= 10)
    g_string_append_printf (g_string_append_c (text, ' '),
                            _ ("The server’s rate limit makes that at least %s."), duration);
  if (attempt->scenario->flights->len > 0)
    g_string_append (g_string_append_c (text, ' '), _ ("New terrain makes the plan out of date."));
  return g_string_free (text, FALSE);
}

static void
on_answered (Loader *self, const char *response)
{
  if (g_str_equal (response, "load"))
    start (self, ASKED, gtk_check_button_get_active (GTK_CHECK_BUTTON (self->dry_land)));
  else if (g_str_equal (response, "files"))
    gtk_widget_activate_action (GTK_WIDGET (self->window), "win.open-terrain", NULL);
}

static void
ask (Loader *self, const Attempt *attempt)
{
  gboolean is_barred = attempt->options.offline && attempt->cost.n_requests > 0;
  g_autofree char *cost = describe_cost (attempt);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (self->window), is_barred ? _ ("Skein Is Working Offline") : _ ("Load Terrain?"),
      is_barred ? _ (
          "This area’s heights are not in the cache. They can be read from GeoTIFF or SRTM files instead.")
                : cost));

  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), is_barred ? "files" : "load",
                                    is_barred ? _ ("Choose _Files…") : _ ("_Load"), NULL);
  adw_message_dialog_set_response_appearance (dialog, is_barred ? "files" : "load",
                                              ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, is_barred ? "files" : "load");
  if (!is_barred)
    {
      self->dry_land = g_object_new (
          GTK_TYPE_CHECK_BUTTON, "label", _ ("Ground below sea level is _dry land here"),
          "use-underline", TRUE, "active", attempt->options.keep_below_sea, "halign",
          GTK_ALIGN_CENTER, "tooltip-text",
          _ ("Otherwise it is taken for sea bed, and raised to 0 m"), NULL);
      adw_message_dialog_set_extra_child (dialog, self->dry_land);
    }
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_answered), self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
forget_result (Loader *self)
{
  g_clear_pointer (&self->loaded, skein_terrain_unref);
  g_clear_pointer (&self->notes, g_ptr_array_unref);
  skein_findings_replace (self->findings, NULL);
  self->is_waiting = self->is_noted = FALSE;
}

/* Not in the middle of a drag or of planning, whose result would be thrown away. */
static void
commit_when_calm (Loader *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

  if (skein_workspace_in_gesture (self->workspace)
      || skein_workspace_get_job (self->workspace, SKEIN_JOB_PLAN) != NULL
      || (!self->was_asked && skein_workspace_get_redo_label (self->workspace) != NULL))
    {
      schedule (self);
      return;
    }
  self->is_waiting = self->was_removed = FALSE;
  skein_workspace_commit (self->workspace, skein_survey_apply (scenario, self->loaded),
                          SKEIN_COMMIT_KEEP, _ ("Load Terrain"));
  skein_window_toast_undo (self->window, self->notes->len > 0
                                             ? _ ("Terrain loaded, with remarks under Problems")
                                             : _ ("Terrain loaded"));
}

static void
on_done (gpointer result, const GError *error, gpointer data)
{
  Attempt *attempt = data;
  Loader *self = attempt->loader;
  const GPtrArray *notes;

  if (error != NULL && attempt->purpose == UNASKED)
    self->failure = g_strdup (error->message);
  else if (error != NULL)
    {
      g_autofree char *text = g_strdup (error->message);

      text[0] = g_str_has_prefix (text, "the ") ? 'T' : text[0];
      skein_window_show_error (self->window, _ ("Could Not Load Terrain"), text);
    }
  else if (attempt->purpose == COUNTING)
    ask (self, attempt);
  schedule (self);
  if (attempt->terrain == NULL)
    return;
  forget_result (self);
  self->loaded = skein_terrain_ref (attempt->terrain);
  self->notes = g_ptr_array_new_with_free_func (g_object_unref);
  notes = skein_survey_get_report (attempt->survey)->notes;
  for (guint k = 0; k < notes->len; k++)
    {
      SkeinFinding *finding = skein_finding_new (FALSE, NULL, g_strdup (notes->pdata[k]));

      g_free (finding->title);
      finding->title = g_strdup (_ ("Terrain"));
      g_ptr_array_add (self->notes, finding);
    }
  self->is_waiting = TRUE;
  self->was_asked = attempt->purpose == ASKED;
  commit_when_calm (self);
}

static void
free_attempt (gpointer data)
{
  Attempt *attempt = data;

  skein_scenario_unref (attempt->scenario);
  g_free ((char *)attempt->options.url);
  g_strfreev ((char **)attempt->options.files);
  g_clear_pointer (&attempt->survey, skein_survey_free);
  g_clear_pointer (&attempt->terrain, skein_terrain_unref);
  g_free (attempt);
}

static void
start (Loader *self, Purpose purpose, gboolean keep_below_sea)
{
  static const SkeinJobFuncs funcs = { work, on_done, NULL, free_attempt };
  int spacing_m = g_settings_get_int (skein_settings_get (), "terrain-spacing");
  Attempt attempt = { self,
                      purpose,
                      skein_scenario_ref (skein_workspace_get_scenario (self->workspace)),
                      { .provider = skein_terrain_get_provider (),
                        .url = skein_terrain_dup_url (),
                        .files = purpose != UNASKED ? (const char *const *)g_strdupv (self->files)
                                                    : NULL,
                        .spacing_m = spacing_m != SKEIN_DEFAULT_SPACING_M ? spacing_m : 0,
                        .keep_below_sea = keep_below_sea,
                        .offline = skein_settings_is_offline () } };
  SkeinBounds needed;

  self->has_tried = skein_coverage_get_area (attempt.scenario, &needed, &self->tried);
  g_clear_pointer (&self->failure, g_free);
  skein_workspace_run (self->workspace, JOB, _ ("Loading Terrain"), &funcs,
                       g_memdup2 (&attempt, sizeof attempt));
}

/* Merely opening a plan must not outdate it, nor may terrain from elsewhere be replaced. */
static gboolean
should_load (Loader *self, const SkeinScenario *scenario)
{
  SkeinProvider provider = skein_terrain_get_provider ();
  gboolean is_as_opened = skein_workspace_get_undo_label (self->workspace) == NULL;
  SkeinBounds needed, wanted;

  return g_settings_get_boolean (skein_settings_get (), "auto-terrain")
         && !skein_settings_is_offline () && provider != SKEIN_PROVIDER_GOOGLE && !self->was_removed
         && scenario->events->len == 0
         && !(is_as_opened && scenario->flights->len > 0 && !scenario->plan_outdated)
         && (scenario->terrain == NULL || skein_provider_made (provider, scenario->terrain))
         && skein_workspace_get_redo_label (self->workspace) == NULL
         && skein_workspace_get_job (self->workspace, JOB) == NULL
         && skein_coverage_get_area (scenario, &needed, &wanted)
         && skein_coverage_judge (scenario) != SKEIN_COVERAGE_FULL
         && !(self->has_tried && skein_bounds_cover (self->tried, needed));
}

/* The banner shifts the map, so it waits for a drag, and for a drawing unless there is a plan. */
static void
update_banner (Loader *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const char *warning = skein_coverage_describe (skein_coverage_judge (scenario));
  g_autofree char *failure =
      self->failure != NULL ? g_strdup_printf (_ ("Loading failed: %s"), self->failure) : NULL;
  g_autofree char *text = warning != NULL && scenario->operations->len > 0
                              ? g_strjoin (" ", warning, failure, NULL)
                              : NULL;

  if (skein_workspace_in_gesture (self->workspace)
      || (skein_drawing_is_active (self->window) && scenario->flights->len == 0))
    schedule (self);
  else
    skein_banner_set (self->banner, text, _ ("Load Terrain…"), "win.load-terrain");
}

static void
on_settled (gpointer data)
{
  Loader *self = data;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

  self->timer = 0;
  if (self->is_waiting)
    commit_when_calm (self);
  else if (skein_workspace_in_gesture (self->workspace))
    schedule (self);
  else if (should_load (self, scenario))
    start (self, UNASKED, dips_below_sea (scenario->terrain));
  update_banner (self);
}

static void
schedule (Loader *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  self->timer = g_timeout_add_once (SETTLE_MS, on_settled, self);
}

static void
on_changed (Loader *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  gboolean is_noted = self->loaded != NULL && scenario->terrain == self->loaded;

  if (is_noted != self->is_noted)
    skein_findings_replace (self->findings, is_noted ? self->notes : NULL);
  self->is_noted = is_noted;
  skein_window_enable (self->window, "remove-terrain", scenario->terrain != NULL);
  update_banner (self);
  schedule (self);
}

static void
on_jobs_changed (Loader *self)
{
  skein_window_enable (self->window, "load-terrain",
                       skein_workspace_get_job (self->workspace, JOB) == NULL);
}

static void
on_replaced (Loader *self)
{
  forget_result (self);
  g_clear_pointer (&self->failure, g_free);
  self->has_tried = self->was_removed = FALSE;
  on_changed (self);
}

static void
on_setting_changed (Loader *self, const char *key)
{
  if (!g_str_equal (key, "offline") && strstr (key, "terrain") == NULL
      && !g_str_has_suffix (key, "-url"))
    return;
  if (g_str_equal (key, "offline") && skein_settings_is_offline ())
    skein_workspace_cancel_job (self->workspace, JOB);
  if (self->failure != NULL || g_str_equal (key, "offline"))
    self->has_tried = FALSE;
  schedule (self);
}

static void
count_requests (Loader *self, GStrv files)
{
  g_strfreev (self->files);
  self->files = files;
  start (self, COUNTING, dips_below_sea (skein_workspace_get_scenario (self->workspace)->terrain));
}

static void
run_load (gpointer self)
{
  count_requests (self, NULL);
}

static void
on_files_chosen (GListModel *files, gpointer self)
{
  GStrv paths = g_new0 (char *, g_list_model_get_n_items (files) + 1);

  for (guint k = 0; k < g_list_model_get_n_items (files); k++)
    {
      g_autoptr (GFile) file = g_list_model_get_item (files, k);

      paths[k] = g_file_peek_path (file) != NULL ? g_file_get_path (file) : g_file_get_uri (file);
    }
  count_requests (self, paths);
}

static void
run_open (gpointer data)
{
  GtkFileChooser *chooser =
      skein_choose_file (((Loader *)data)->window, _ ("Choose Elevation Files"),
                         GTK_FILE_CHOOSER_ACTION_OPEN, on_files_chosen, data);

  gtk_file_chooser_set_select_multiple (chooser, TRUE);
  skein_chooser_add_filter (chooser, _ ("GeoTIFF and SRTM Files"),
                            "*.[tT][iI][fF] *.[tT][iI][fF][fF] *.[hH][gG][tT] *.hgt.zip");
  skein_chooser_add_filter (chooser, _ ("All Files"), "*");
}

static void
run_remove (gpointer data)
{
  Loader *self = data;

  skein_workspace_cancel_job (self->workspace, JOB);
  self->was_removed = TRUE;
  self->is_waiting = FALSE;
  skein_workspace_commit (self->workspace,
                          skein_survey_apply (skein_workspace_get_scenario (self->workspace), NULL),
                          SKEIN_COMMIT_KEEP, _ ("Remove Terrain"));
  skein_window_toast_undo (self->window, _ ("Terrain removed"));
}

static void
on_closed (Loader *self)
{
  g_signal_handlers_disconnect_by_data (skein_settings_get (), self);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->loaded, skein_terrain_unref);
  g_clear_pointer (&self->notes, g_ptr_array_unref);
  g_clear_pointer (&self->files, g_strfreev);
  g_clear_pointer (&self->failure, g_free);
}

static void
add_commands (Loader *self)
{
  static const SkeinCommand commands[] = {
    { "load-terrain", run_load, N_ ("_Load Terrain…") },
    { "open-terrain", run_open, N_ ("Load Terrain From _Files…") },
    { "remove-terrain", run_remove, N_ ("_Remove Terrain") },
  };
  g_autoptr (GMenu) menu = g_menu_new ();

  skein_window_add_commands (self->window, _ ("Terrain"), commands, G_N_ELEMENTS (commands), self);
  for (guint k = 0; k < G_N_ELEMENTS (commands); k++)
    {
      g_autofree char *action = g_strconcat ("win.", commands[k].name, NULL);

      g_menu_append (menu, _ (commands[k].label), action);
    }
  g_menu_append_submenu (skein_window_get_menu (self->window, SKEIN_MENU_OPEN), _ ("_Terrain"),
                         G_MENU_MODEL (menu));
}

void
skein_terrain_attach (SkeinWindow *window)
{
  Loader *self = g_new (Loader, 1);

  *self = (Loader){ window, skein_window_get_workspace (window), skein_banner_new (),
                    .findings = skein_findings_add_source (window) };
  skein_window_keep (window, "terrain", self, g_free);
  skein_window_add (window, SKEIN_SLOT_BANNER, self->banner);
  add_commands (self);
  skein_relief_layer_attach (window);
  skein_preferences_add_page (window, skein_terrain_preferences_new);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (on_changed), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (on_replaced), self);
  g_signal_connect_swapped (self->workspace, "jobs-changed", G_CALLBACK (on_jobs_changed), self);
  g_signal_connect_swapped (skein_settings_get (), "changed", G_CALLBACK (on_setting_changed),
                            self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), self);
}
