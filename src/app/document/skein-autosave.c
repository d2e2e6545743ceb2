/* Keeps unsaved work on disk, and offers it again after a crash.
 *
 * A draft is NAME.json. Beside it NAME.owner holds the URI of the document's file, and is locked
 * while its window lives; the kernel lets go of the lock however the program ends. */

#include "config.h"

#include "app/document/skein-files.h"
#include "app/skein-features.h"
#include "formats/document/skein-document.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define WRITE_AFTER_MS 1000
#define DRAFT_JOB "draft"

typedef struct
{
  char *stem; /* a path without its ending; NULL for none */
  int lock;
} Draft;

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  Draft own, offered;
  guint timer;
  gboolean warned;
} Drafts;

typedef struct
{
  Drafts *drafts;
  GFile *file;
  SkeinScenario *scenario;
} Transfer;

static char *
dup_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "skein", "drafts", NULL);
}

static gboolean
claim (Draft *draft, const char *stem, int flags)
{
  g_autofree char *path = g_strconcat (stem, ".owner", NULL);
  int lock = g_open (path, O_RDWR | O_CLOEXEC | flags, 0600);

  if (lock >= 0 && flock (lock, LOCK_EX | LOCK_NB) == 0)
    *draft = (Draft){ g_strdup (stem), lock };
  else if (lock >= 0)
    g_close (lock, NULL);
  return draft->stem != NULL;
}

static void
let_go (Draft *draft, gboolean delete)
{
  static const char *const endings[] = { ".json", ".owner" };

  if (draft->stem == NULL)
    return;
  for (guint k = 0; delete &&k < G_N_ELEMENTS (endings); k++)
    {
      g_autofree char *path = g_strconcat (draft->stem, endings[k], NULL);

      g_unlink (path);
    }
  g_close (draft->lock, NULL);
  g_clear_pointer (&draft->stem, g_free);
}

static Transfer *
new_transfer (Drafts *drafts, const Draft *draft)
{
  g_autofree char *path = g_strconcat (draft->stem, ".json", NULL);
  Transfer *transfer = g_new (Transfer, 1);

  *transfer = (Transfer){ drafts, g_file_new_for_path (path),
                          skein_scenario_ref (skein_workspace_get_scenario (drafts->workspace)) };
  return transfer;
}

static void
free_transfer (gpointer data)
{
  Transfer *transfer = data;

  g_object_unref (transfer->file);
  skein_scenario_unref (transfer->scenario);
  g_free (transfer);
}

static gpointer
write_draft (SkeinJob *job, gpointer data, GError **error)
{
  Transfer *transfer = data;

  skein_document_save (transfer->scenario, transfer->file, skein_job_get_cancellable (job), error);
  return NULL;
}

static void
warn (Drafts *drafts)
{
  if (!drafts->warned)
    skein_window_toast (drafts->window, _ ("No draft can be kept, so save your work often"));
  drafts->warned = TRUE;
}

static void
on_written (gpointer unused, const GError *error, gpointer data)
{
  if (error != NULL)
    warn (((Transfer *)data)->drafts);
}

static gboolean
prepare_own (Drafts *drafts)
{
  GFile *file = skein_files_get_file (drafts->window);
  g_autofree char *uri = file != NULL ? g_file_get_uri (file) : g_strdup ("");
  g_autofree char *folder = dup_folder (), *name = g_uuid_string_random ();
  g_autofree char *stem = g_build_filename (folder, name, NULL);

  if (drafts->own.stem == NULL
      && (g_mkdir_with_parents (folder, 0700) != 0 || !claim (&drafts->own, stem, O_CREAT)))
    return FALSE;
  return pwrite (drafts->own.lock, uri, strlen (uri) + 1, 0) > 0;
}

static gboolean
on_write_due (gpointer data)
{
  static const SkeinJobFuncs funcs = { write_draft, on_written, NULL, free_transfer };
  Drafts *drafts = data;

  if (skein_workspace_get_job (drafts->workspace, DRAFT_JOB) != NULL)
    return G_SOURCE_CONTINUE;
  drafts->timer = 0;
  if (prepare_own (drafts))
    skein_workspace_run (drafts->workspace, DRAFT_JOB, NULL, &funcs,
                         new_transfer (drafts, &drafts->own));
  else
    warn (drafts);
  return G_SOURCE_REMOVE;
}

static void
drop_own (Drafts *drafts)
{
  g_clear_handle_id (&drafts->timer, g_source_remove);
  skein_workspace_cancel_job (drafts->workspace, DRAFT_JOB);
  let_go (&drafts->own, TRUE);
}

static void
on_changed (Drafts *drafts)
{
  if (!skein_workspace_is_modified (drafts->workspace))
    drop_own (drafts);
  else if (drafts->timer == 0)
    drafts->timer = g_timeout_add (WRITE_AFTER_MS, on_write_due, drafts);
}

static gpointer
read_draft (SkeinJob *job, gpointer data, GError **error)
{
  return skein_document_load (((Transfer *)data)->file, skein_job_get_cancellable (job), error);
}

static void
on_read (gpointer scenario, const GError *error, gpointer data)
{
  Drafts *drafts = ((Transfer *)data)->drafts;
  char uri[8192] = "";
  g_autoptr (GFile) file = NULL;

  if (scenario == NULL)
    {
      skein_window_show_error (drafts->window, _ ("Could Not Recover the Draft"), error->message);
      return;
    }
  if (pread (drafts->offered.lock, uri, sizeof uri - 1, 0) > 1)
    file = g_file_new_for_uri (uri);
  skein_files_restore (drafts->window, skein_scenario_ref (scenario), file);
  /* The old draft becomes this window's, so that there is one at every moment. */
  drafts->own = drafts->offered;
  drafts->offered.stem = NULL;
}

static void offer_next (Drafts *drafts);

static void
on_offer_response (Drafts *drafts, const char *response)
{
  static const SkeinJobFuncs funcs = { read_draft, on_read, (GDestroyNotify)skein_scenario_unref,
                                       free_transfer };

  if (drafts->offered.stem == NULL)
    return;
  if (g_str_equal (response, "recover"))
    {
      skein_workspace_run (drafts->workspace, "open", _ ("Recovering"), &funcs,
                           new_transfer (drafts, &drafts->offered));
      return;
    }
  let_go (&drafts->offered, g_str_equal (response, "discard"));
  if (g_str_equal (response, "discard"))
    offer_next (drafts);
}

static void
offer (Drafts *drafts, gint64 written_s)
{
  g_autoptr (GDateTime) written = g_date_time_new_from_unix_local (written_s);
  g_autofree char *when = g_date_time_format (written, "%F %R");
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (drafts->window), _ ("Recover Unsaved Work?"), NULL));

  adw_message_dialog_format_body (
      dialog, _ ("Skein ended before a scenario was saved. Its draft is from %s."), when);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Not Now"), "discard", _ ("_Discard"),
                                    "recover", _ ("_Recover"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "recover", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "recover");
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_offer_response), drafts);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Offers the newest draft that no running window owns. */
static void
offer_next (Drafts *drafts)
{
  g_autofree char *folder = dup_folder ();
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  gint64 newest_s = 0;
  const char *name;

  while (listing != NULL && (name = g_dir_read_name (listing)) != NULL)
    {
      g_autofree char *stem = g_build_filename (folder, name, NULL);
      Draft found = { NULL };
      GStatBuf status;

      if (!g_str_has_suffix (name, ".json") || g_stat (stem, &status) != 0
          || status.st_mtime <= newest_s)
        continue;
      *strrchr (stem, '.') = '\0';
      if (!claim (&found, stem, 0))
        continue;
      let_go (&drafts->offered, FALSE);
      drafts->offered = found;
      newest_s = status.st_mtime;
    }
  if (newest_s > 0)
    offer (drafts, newest_s);
}

/* A dialog needs its window on the screen, or it comes up behind it. */
static gboolean
on_first_frame (GtkWidget *window, GdkFrameClock *clock, gpointer drafts)
{
  offer_next (drafts);
  return G_SOURCE_REMOVE;
}

static void
on_closed (Drafts *drafts)
{
  drop_own (drafts);
  let_go (&drafts->offered, FALSE);
}

void
skein_autosave_attach (SkeinWindow *window)
{
  Drafts *drafts = g_new (Drafts, 1);

  *drafts = (Drafts){ window, skein_window_get_workspace (window) };
  skein_window_keep (window, "drafts", drafts, g_free);
  g_signal_connect_swapped (drafts->workspace, "changed", G_CALLBACK (on_changed), drafts);
  g_signal_connect_swapped (drafts->workspace, "saved", G_CALLBACK (on_changed), drafts);
  gtk_widget_add_tick_callback (GTK_WIDGET (window), on_first_frame, drafts, NULL);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), drafts);
}
