/* Holds one wind at a time, and shows it as a chart with what is wrong with it. A typed wind is
 * also in the table. Files and the network are left to a worker, and a failure leaves the wind as
 * it was. */

#include "config.h"

#include "app/wind/skein-wind-dialog.h"

#include "app/settings/skein-settings.h"
#include "app/widgets/skein-file-chooser.h"
#include "app/widgets/skein-widgets.h"
#include "app/wind/skein-wind-chart.h"
#include "app/wind/skein-wind-table.h"
#include "formats/import/skein-import-wind.h"
#include "net/skein-keys.h"
#include "weather/skein-forecast-gaps.h"
#include "weather/skein-open-meteo.h"

#include <glib/gi18n-lib.h>

#define JOB "wind"

typedef struct
{
  SkeinWindDialog *dialog;
  SkeinScenario *scenario;
  GFile *file; /* NULL to fetch */
  char *url;
} Loading;

struct _SkeinWindDialog
{
  AdwWindow parent_instance;

  SkeinWorkspace *workspace;

  /* From the template. */
  GtkWidget *apply;
  GtkWidget *chart;
  GtkLabel *credit;
  GtkLabel *notes;
  GtkLabel *problem;
  SkeinWindTable *table;
  GtkWidget *clear;
  GtkWidget *sources;
  GtkSpinner *spinner;

  SkeinScenario *scenario;
  SkeinWind *wind; /* nullable */
  double time_s;
};

G_DEFINE_FINAL_TYPE (SkeinWindDialog, skein_wind_dialog, ADW_TYPE_WINDOW)

/* NULL or empty @markup hides the label. */
static void
show_markup (GtkLabel *label, const char *markup)
{
  gtk_label_set_markup (label, markup != NULL ? markup : "");
  gtk_widget_set_visible (GTK_WIDGET (label), markup != NULL && markup[0] != '\0');
}

static void
show_text (GtkLabel *label, const char *text)
{
  g_autofree char *markup = text != NULL ? g_markup_escape_text (text, -1) : NULL;

  show_markup (label, markup);
}

/* Both are nullable. @notes tell how the wind was made. */
static void
set_wind (SkeinWindDialog *self, const SkeinWind *wind, GPtrArray *notes)
{
  g_autoptr (GPtrArray) warnings = skein_forecast_list_warnings (wind, self->scenario);
  g_autoptr (SkeinWind) former = self->wind;
  g_autofree char *credit = skein_wind_dup_credit (wind), *text = NULL;

  self->wind = wind != NULL ? skein_wind_ref (wind) : NULL;
  for (guint k = 0; notes != NULL && k < notes->len; k++)
    g_ptr_array_add (warnings, g_strdup (notes->pdata[k]));
  g_ptr_array_add (warnings, NULL);
  text = g_strjoinv ("\n", (char **)warnings->pdata);
  show_text (self->notes, text);
  show_markup (self->credit, credit);
  show_text (self->problem, NULL);
  gtk_widget_set_sensitive (self->apply, TRUE);
  gtk_widget_set_sensitive (self->clear, wind != NULL);
  gtk_widget_queue_draw (self->chart);
}

/* For a wind that did not come from the table. */
static void
take_wind (SkeinWindDialog *self, const SkeinWind *wind, GPtrArray *notes)
{
  set_wind (self, wind, notes);
  gtk_widget_set_visible (GTK_WIDGET (self->table), skein_wind_table_can_show (wind));
  if (skein_wind_table_can_show (wind))
    skein_wind_table_show (self->table, self->scenario, wind, self->time_s);
  gtk_widget_grab_focus (skein_wind_table_can_show (wind) ? GTK_WIDGET (self->table) : self->apply);
}

static void
set_busy (SkeinWindDialog *self, gboolean is_busy)
{
  gtk_spinner_set_spinning (self->spinner, is_busy);
  gtk_widget_set_sensitive (self->sources, !is_busy);
}

/* What the user does last counts, so a forecast that is still on its way is dropped. */
static void
stop_loading (SkeinWindDialog *self)
{
  skein_workspace_cancel_job (self->workspace, JOB);
  set_busy (self, FALSE);
}

static void
on_typed (SkeinWindDialog *self)
{
  g_autoptr (SkeinWind) wind = NULL;
  g_autoptr (GError) error = NULL;

  stop_loading (self);
  if (skein_wind_table_read (self->table, &wind, &error))
    {
      set_wind (self, wind, NULL);
      return;
    }
  show_text (self->problem, error->message);
  gtk_widget_set_sensitive (self->apply, FALSE);
}

static void
on_clear (SkeinWindDialog *self)
{
  stop_loading (self);
  take_wind (self, NULL, NULL);
}

static gpointer
load (SkeinJob *job, gpointer data, GError **error)
{
  const Loading *loading = data;
  GCancellable *cancellable = skein_job_get_cancellable (job);
  g_autofree char *key = NULL;

  if (loading->file != NULL)
    return skein_import_wind (loading->file, loading->scenario, cancellable, error);
  key = skein_key_lookup (SKEIN_KEY_OPEN_METEO, cancellable);
  return skein_open_meteo_fetch (
      loading->scenario,
      &(SkeinOpenMeteoOptions){ .url = loading->url[0] != '\0' ? loading->url : NULL, .key = key },
      cancellable, error);
}

static void
on_loaded (gpointer result, const GError *error, gpointer loading)
{
  SkeinWindDialog *self = ((Loading *)loading)->dialog;
  const SkeinForecast *forecast = result;

  set_busy (self, FALSE);
  if (forecast != NULL)
    take_wind (self, forecast->wind, forecast->notes);
  else
    show_text (self->problem, error->message);
}

static void
free_loading (gpointer data)
{
  Loading *loading = data;

  skein_scenario_unref (loading->scenario);
  g_clear_object (&loading->file);
  g_free (loading->url);
  g_free (loading);
}

/* Takes @file. */
static void
start_loading (SkeinWindDialog *self, GFile *file)
{
  static const SkeinJobFuncs funcs = { load, on_loaded, (GDestroyNotify)skein_forecast_free,
                                       free_loading };
  Loading loading = { self, skein_scenario_ref (self->scenario), file,
                      g_strstrip (
                          g_settings_get_string (skein_settings_get (), "open-meteo-url")) };

  show_text (self->problem, NULL);
  set_busy (self, TRUE);
  skein_workspace_run (self->workspace, JOB, NULL, &funcs, g_memdup2 (&loading, sizeof loading));
}

static void
on_file_chosen (GListModel *files, gpointer self)
{
  start_loading (self, g_list_model_get_item (files, 0));
}

static void
on_open (SkeinWindDialog *self)
{
  GtkFileChooser *chooser = skein_choose_file (self, _ ("Open a Forecast"),
                                               GTK_FILE_CHOOSER_ACTION_OPEN, on_file_chosen, self);

  skein_chooser_add_filter (chooser, _ ("GRIB and Open-Meteo Forecasts"),
                            "*grb* *GRB* *grib* *GRIB* *.json *.JSON");
  skein_chooser_add_filter (chooser, _ ("All Files"), "*");
}

static void
on_terms_accepted (SkeinWindDialog *self)
{
  g_settings_set_boolean (skein_settings_get (), "open-meteo-chosen", TRUE);
  start_loading (self, NULL);
}

/* Enter cancels, so that the key which asked for the forecast cannot also answer the question. */
static void
show_terms (SkeinWindDialog *self)
{
  AdwMessageDialog *question = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (self), _ ("Ask Open-Meteo?"), skein_open_meteo_get_terms ()));

  adw_message_dialog_set_extra_child (
      question,
      gtk_link_button_new_with_label (SKEIN_OPEN_METEO_SITE "en/terms", _ ("Read the Terms")));
  adw_message_dialog_add_responses (question, "cancel", _ ("_Cancel"), "fetch", _ ("_Fetch"), NULL);
  adw_message_dialog_set_default_response (question, "cancel");
  adw_message_dialog_set_response_appearance (question, "fetch", ADW_RESPONSE_SUGGESTED);
  g_signal_connect_object (question, "response::fetch", G_CALLBACK (on_terms_accepted), self,
                           G_CONNECT_SWAPPED);
  skein_present_question (GTK_WINDOW (question));
}

static void
on_fetch (SkeinWindDialog *self)
{
  if (skein_settings_is_offline ())
    show_text (self->problem, _ ("Skein is set to work offline."));
  else if (!g_settings_get_boolean (skein_settings_get (), "open-meteo-chosen"))
    show_terms (self);
  else
    start_loading (self, NULL);
}

static void
on_apply (SkeinWindDialog *self)
{
  g_signal_emit_by_name (self, "chosen", self->wind);
  gtk_window_close (GTK_WINDOW (self));
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  SkeinWindDialog *self = data;

  skein_wind_chart_draw (self->chart, cr, self->scenario, self->wind, NAN);
}

GtkWindow *
skein_wind_dialog_new (SkeinWorkspace *workspace,
                       GtkWindow *parent,
                       const SkeinWind *wind,
                       double time_s)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), NULL);

  SkeinWindDialog *self = g_object_new (SKEIN_TYPE_WIND_DIALOG, "transient-for", parent, NULL);

  self->workspace = g_object_ref (workspace);
  self->scenario = skein_scenario_ref (skein_workspace_get_scenario (workspace));
  self->time_s = time_s;
  take_wind (self, wind, NULL);
  skein_name_controls (GTK_WIDGET (self));
  /* Its wind is for this document's place and start. */
  g_signal_connect_object (workspace, "replaced", G_CALLBACK (gtk_window_close), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "unmap", G_CALLBACK (stop_loading), NULL);
  return GTK_WINDOW (self);
}

static void
skein_wind_dialog_finalize (GObject *object)
{
  SkeinWindDialog *self = SKEIN_WIND_DIALOG (object);

  g_clear_object (&self->workspace);
  g_clear_pointer (&self->scenario, skein_scenario_unref);
  g_clear_pointer (&self->wind, skein_wind_unref);

  G_OBJECT_CLASS (skein_wind_dialog_parent_class)->finalize (object);
}

static void
skein_wind_dialog_class_init (SkeinWindDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = skein_wind_dialog_finalize;
  g_signal_new ("chosen", SKEIN_TYPE_WIND_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);

  g_type_ensure (SKEIN_TYPE_WIND_TABLE);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-wind-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, apply);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, chart);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, credit);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, notes);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, table);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, clear);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, sources);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindDialog, spinner);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
  gtk_widget_class_bind_template_callback (widget_class, on_clear);
  gtk_widget_class_bind_template_callback (widget_class, on_fetch);
  gtk_widget_class_bind_template_callback (widget_class, on_open);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
}

static void
skein_wind_dialog_init (SkeinWindDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->chart), draw, self, NULL);
}
