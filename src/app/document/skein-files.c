/* Which file the document is, and opening another. */

#include "config.h"

#include "app/document/skein-files-private.h"

#include "app/preferences/skein-settings.h"
#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

#define MAX_RECENT 8
#define EXAMPLE_URI "resource:///org/skein/Skein/example.json"

typedef struct
{
  SkeinFiles *files;
  GFile *file;
  char *version;
  SkeinScenario *started_from;
} Opening;

static SkeinFiles *
get_files (SkeinWindow *window)
{
  return skein_window_find (window, "files");
}

GFile *
skein_files_get_file (SkeinWindow *window)
{
  return get_files (window)->file;
}

char *
skein_files_dup_stem (SkeinWindow *window)
{
  SkeinFiles *files = get_files (window);
  const char *name = skein_workspace_get_scenario (files->workspace)->name;
  char *stem;

  if (files->file == NULL)
    return g_strdelimit (g_utf8_substring (name != NULL && name[0] != '\0' ? name : _ ("Scenario"),
                                           0,
                                           name != NULL && g_utf8_strlen (name, -1) > 60 ? 60 : -1),
                         "/\\:\n\t", '-');
  stem = skein_file_dup_display_name (files->file);
  if (g_str_has_suffix (stem, ".json"))
    *strrchr (stem, '.') = '\0';
  return stem;
}

static void
update_heading (SkeinFiles *files)
{
  const char *name = skein_workspace_get_scenario (files->workspace)->name;
  g_autofree char *file_name =
      files->file != NULL ? skein_file_dup_display_name (files->file) : NULL;
  gboolean named = name != NULL && name[0] != '\0';
  g_autofree char *title = g_strconcat (skein_workspace_is_modified (files->workspace) ? "• " : "",
                                        named               ? name
                                        : file_name != NULL ? file_name
                                                            : _ ("Untitled Scenario"),
                                        NULL);

  skein_window_set_heading (files->window, title, named ? file_name : NULL);
}

static void
remember (GFile *file)
{
  g_auto (GStrv) former = g_settings_get_strv (skein_settings_get (), "recent-files");
  g_autofree char *uri = g_file_get_uri (file);
  const char *recent[MAX_RECENT + 1] = { uri };

  for (guint k = 0, n = 1; former[k] != NULL && n < MAX_RECENT; k++)
    if (!g_str_equal (former[k], uri))
      recent[n++] = former[k];
  g_settings_set_strv (skein_settings_get (), "recent-files", recent);
}

char *
skein_files_query_version (GFile *file)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, "etag::value,standard::size", 0, NULL, NULL);

  if (info == NULL || g_file_info_get_etag (info) == NULL)
    return NULL;
  return g_strdup_printf ("%s %" G_GOFFSET_FORMAT, g_file_info_get_etag (info),
                          g_file_info_get_size (info));
}

static void
on_disk_changed (SkeinFiles *files)
{
  g_autofree char *version = skein_files_query_version (files->file);

  if (skein_workspace_get_job (files->workspace, SKEIN_JOB_SAVE) != NULL
      || g_strcmp0 (version, files->version) == 0)
    return;
  if (version != NULL)
    skein_banner_set (files->banner, _ ("The file has been changed by another program."),
                      _ ("_Reload"), "win.reload");
  else
    {
      skein_banner_set (files->banner, _ ("The file has been moved or deleted."), _ ("_Save"),
                        "win.save");
      skein_workspace_mark_saved (files->workspace, NULL);
    }
}

static void
stop_watching (SkeinFiles *files)
{
  if (files->monitor != NULL)
    g_signal_handlers_disconnect_by_data (files->monitor, files);
  g_clear_object (&files->monitor);
}

void
skein_files_adopt (SkeinFiles *files, GFile *file, const char *version)
{
  stop_watching (files);
  g_set_object (&files->file, file);
  g_free (files->version);
  files->version = g_strdup (version);
  skein_banner_set (files->banner, NULL, NULL, NULL);
  skein_window_enable (files->window, "reload", file != NULL);
  update_heading (files);
  if (file == NULL)
    return;
  remember (file);
  files->monitor = g_file_monitor_file (file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (files->monitor != NULL)
    g_signal_connect_swapped (files->monitor, "changed", G_CALLBACK (on_disk_changed), files);
}

void
skein_files_restore (SkeinWindow *window, SkeinScenario *scenario, GFile *file)
{
  SkeinFiles *files = get_files (window);

  /* With no version known, saving asks before it writes over the file. */
  skein_files_adopt (files, file, NULL);
  skein_workspace_replace (files->workspace, scenario);
  skein_workspace_mark_saved (files->workspace, NULL);
}

static void
import_dropped (SkeinFiles *files)
{
  while (files->to_import.length > 0)
    {
      g_autoptr (GFile) file = g_queue_pop_head (&files->to_import);

      files->import (files->window, file);
    }
}

static void start_opening (SkeinFiles *files);

static gpointer
load (SkeinJob *job, gpointer data, GError **error)
{
  Opening *opening = data;

  opening->version = skein_files_query_version (opening->file);
  return skein_document_load (opening->file, skein_job_get_cancellable (job), error);
}

static void
on_loaded (gpointer scenario, const GError *error, gpointer data)
{
  Opening *opening = data;
  SkeinFiles *files = opening->files;
  gboolean was_edited = skein_workspace_get_scenario (files->workspace) != opening->started_from
                        && skein_workspace_is_modified (files->workspace);

  if (scenario == NULL)
    skein_window_show_error (files->window, _ ("Could Not Open the File"), error->message);
  else if (was_edited || skein_workspace_is_writing (files->workspace))
    skein_files_guard (files, start_opening);
  else
    {
      skein_files_adopt (files,
                         g_file_has_uri_scheme (opening->file, "resource") ? NULL : opening->file,
                         opening->version);
      skein_workspace_replace (files->workspace, skein_scenario_ref (scenario));
      import_dropped (files);
    }
}

static void
free_opening (gpointer data)
{
  Opening *opening = data;

  g_object_unref (opening->file);
  skein_scenario_unref (opening->started_from);
  g_free (opening->version);
  g_free (opening);
}

static void
start_opening (SkeinFiles *files)
{
  static const SkeinJobFuncs funcs = { load, on_loaded, (GDestroyNotify)skein_scenario_unref,
                                       free_opening };
  Opening *opening = g_new (Opening, 1);

  *opening = (Opening){ files, g_object_ref (files->to_open), NULL,
                        skein_scenario_ref (skein_workspace_get_scenario (files->workspace)) };
  skein_workspace_run (files->workspace, "open", _ ("Opening"), &funcs, opening);
}

void
skein_files_open (SkeinWindow *window, GFile *file)
{
  g_set_object (&get_files (window)->to_open, file);
  g_queue_clear_full (&get_files (window)->to_import, g_object_unref);
  skein_files_guard (get_files (window), start_opening);
}

/* A new scenario starts at eight this morning, so that clock times mean something at once. */
static void
start_afresh (SkeinFiles *files)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  SkeinScenario *scenario = skein_scenario_new ();

  scenario->epoch = g_date_time_format (now, "%Y-%m-%dT08:00:00%:z");
  skein_files_adopt (files, NULL, NULL);
  skein_workspace_replace (files->workspace, scenario);
}

static void
run_new (gpointer files)
{
  skein_files_guard (files, start_afresh);
}

static void
on_chosen (GListModel *chosen, gpointer window)
{
  g_autoptr (GFile) file = g_list_model_get_item (chosen, 0);

  skein_files_open (window, file);
}

static void
run_open (gpointer data)
{
  SkeinFiles *files = data;
  GtkFileChooser *chooser = skein_choose_file (
      files->window, _ ("Open Scenario"), GTK_FILE_CHOOSER_ACTION_OPEN, on_chosen, files->window);

  skein_chooser_add_filter (chooser, _ ("Skein Scenarios"), "*.json *.JSON *.skein");
  skein_chooser_add_filter (chooser, _ ("All Files"), "*");
}

static void
run_example (gpointer data)
{
  g_autoptr (GFile) example = g_file_new_for_uri (EXAMPLE_URI);

  skein_files_open (((SkeinFiles *)data)->window, example);
}

static void
run_reload (gpointer data)
{
  SkeinFiles *files = data;

  skein_files_open (files->window, files->file);
}

void
skein_files_set_importer (SkeinWindow *window, SkeinImportFunc import)
{
  get_files (window)->import = import;
}

/* The member "format" may come anywhere, but Skein and most people put it first. */
static gboolean
looks_like_document (GFile *file)
{
  g_autoptr (GFileInputStream) stream = g_file_read (file, NULL, NULL);
  char start[4096] = "";

  if (stream != NULL)
    g_input_stream_read_all (G_INPUT_STREAM (stream), start, sizeof start - 1, NULL, NULL, NULL);
  return g_regex_match_simple ("\"format\"\\s*:\\s*\"skein\"", start, G_REGEX_RAW, 0);
}

/* The first document among them is opened, and the rest are imported into it. */
static gboolean
on_drop (SkeinFiles *files, const GValue *value)
{
  GFile *document = NULL;

  g_queue_clear_full (&files->to_import, g_object_unref);
  for (const GSList *link = g_value_get_boxed (value); link != NULL; link = link->next)
    if (document == NULL && looks_like_document (link->data))
      document = link->data;
    else
      g_queue_push_tail (&files->to_import, g_object_ref (link->data));
  if (document != NULL)
    {
      g_set_object (&files->to_open, document);
      skein_files_guard (files, start_opening);
      return TRUE;
    }
  if (!skein_window_has_document (files->window))
    start_afresh (files);
  import_dropped (files);
  return TRUE;
}

static void
free_files (gpointer data)
{
  SkeinFiles *files = data;

  g_clear_object (&files->file);
  g_clear_object (&files->to_open);
  g_queue_clear_full (&files->to_import, g_object_unref);
  g_free (files->version);
  g_free (files);
}

void
skein_files_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "new", run_new, N_ ("_New Scenario"), SKEIN_MENU_OPEN, "<Control>n", TRUE },
    { "open", run_open, N_ ("_Open…"), SKEIN_MENU_OPEN, "<Control>o", TRUE },
    { "open-example", run_example, N_ ("Open E_xample"), SKEIN_MENU_OPEN, NULL, TRUE },
    { "reload", run_reload, N_ ("_Reload") },
  };
  SkeinFiles *files = g_new (SkeinFiles, 1);
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  *files =
      (SkeinFiles){ window, skein_window_get_workspace (window), .banner = skein_banner_new () };
  skein_window_keep (window, "files", files, free_files);
  skein_window_add (window, SKEIN_SLOT_BANNER, files->banner);
  skein_window_add_commands (window, _ ("Files"), commands, G_N_ELEMENTS (commands), files);
  skein_files_attach_saving (files);
  skein_files_attach_guard (files);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), files);
  gtk_widget_add_controller (GTK_WIDGET (window), GTK_EVENT_CONTROLLER (drop));
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (stop_watching), files);
  g_signal_connect_swapped (files->workspace, "changed", G_CALLBACK (update_heading), files);
  g_signal_connect_swapped (files->workspace, "saved", G_CALLBACK (update_heading), files);
}
