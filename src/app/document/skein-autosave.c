/* Keeps unsaved work on disk, and offers it again after a crash.
 *
 * A draft is NAME.json. Beside it NAME.owner holds the URI and the version of the document's
 * file, each ending with a NUL. It is locked while its window lives; the kernel lets go of the lock
 * however the program ends. */

#include "config.h"

#include "app/document/skein-autosave.h"

#include "app/document/skein-files.h"
#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/widgets/skein-params.h"
#include "formats/document/skein-document.h"

#include <adwaita.h>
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
  SkeinAutosave *autosave;
  GFile *file;
  SkeinScenario *scenario;
} Transfer;

struct _SkeinAutosave
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  SkeinFiles *files;
  GtkWindow *parent_window; /* weak */
  GSignalGroup *workspace_signals;

  Draft own;
  Draft offered; /* the one that the user is being asked about */
  guint timer;
  gboolean warned;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_FILES,
  PROP_PARENT_WINDOW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinAutosave, skein_autosave, G_TYPE_OBJECT)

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
release (Draft *draft, gboolean and_delete)
{
  static const char *const endings[] = { ".json", ".owner" };

  if (draft->stem == NULL)
    return;
  for (guint k = 0; and_delete && k < G_N_ELEMENTS (endings); k++)
    {
      g_autofree char *path = g_strconcat (draft->stem, endings[k], NULL);

      g_unlink (path);
    }
  g_close (draft->lock, NULL);
  g_clear_pointer (&draft->stem, g_free);
}

static Transfer *
new_transfer (SkeinAutosave *self, const Draft *draft)
{
  g_autofree char *path = g_strconcat (draft->stem, ".json", NULL);
  Transfer *transfer = g_new (Transfer, 1);

  *transfer = (Transfer){ self, g_file_new_for_path (path),
                          skein_scenario_ref (skein_workspace_get_scenario (self->workspace)) };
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
warn (SkeinAutosave *self)
{
  if (!self->warned)
    skein_workspace_announce (self->workspace, _ ("No draft can be kept, so save your work often"));
  self->warned = TRUE;
}

static void
on_written (gpointer unused, const GError *error, gpointer data)
{
  if (error != NULL)
    warn (((Transfer *)data)->autosave);
}

static gboolean
prepare_own (SkeinAutosave *self)
{
  GFile *file = skein_files_get_file (self->files);
  g_autofree char *uri = file != NULL ? g_file_get_uri (file) : g_strdup ("");
  const char *version = skein_files_get_version (self->files);
  g_autoptr (GString) note = g_string_new (uri);
  g_autofree char *folder = dup_folder (), *name = g_uuid_string_random ();
  g_autofree char *stem = g_build_filename (folder, name, NULL);

  if (self->own.stem == NULL
      && (g_mkdir_with_parents (folder, 0700) != 0 || !claim (&self->own, stem, O_CREAT)))
    return FALSE;
  g_string_append_c (note, '\0');
  g_string_append (note, version != NULL ? version : "");
  return pwrite (self->own.lock, note->str, note->len + 1, 0) > 0;
}

static gboolean
on_write_due (gpointer data)
{
  static const SkeinJobFuncs funcs = { write_draft, on_written, NULL, free_transfer };
  SkeinAutosave *self = data;

  if (skein_workspace_get_job (self->workspace, DRAFT_JOB) != NULL)
    return G_SOURCE_CONTINUE;
  self->timer = 0;
  if (prepare_own (self))
    skein_workspace_run (self->workspace, DRAFT_JOB, NULL, &funcs, new_transfer (self, &self->own));
  else
    warn (self);
  return G_SOURCE_REMOVE;
}

static void
drop_own (SkeinAutosave *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  skein_workspace_cancel_job (self->workspace, DRAFT_JOB);
  release (&self->own, TRUE);
}

static void
on_changed (SkeinAutosave *self)
{
  if (!skein_workspace_is_modified (self->workspace))
    drop_own (self);
  else if (self->timer == 0)
    self->timer = g_timeout_add (WRITE_AFTER_MS, on_write_due, self);
}

/* The file that the draft is of; NULL if it had none. @version is nullable, and may be set to NULL.
 */
static GFile *
read_origin (const Draft *draft, char **version)
{
  char note[8192] = "";

  if (pread (draft->lock, note, sizeof note - 2, 0) <= 1 || note[0] == '\0')
    return NULL;
  if (version != NULL && note[strlen (note) + 1] != '\0')
    *version = g_strdup (note + strlen (note) + 1);
  return g_file_new_for_uri (note);
}

static gpointer
read_draft (SkeinJob *job, gpointer data, GError **error)
{
  return skein_document_load (((Transfer *)data)->file, skein_job_get_cancellable (job), error);
}

static void
on_read (gpointer scenario, const GError *error, gpointer data)
{
  SkeinAutosave *self = ((Transfer *)data)->autosave;
  g_autofree char *version = NULL;
  g_autoptr (GFile) file = NULL;

  if (scenario == NULL)
    {
      skein_workspace_report_error (self->workspace, _ ("Could Not Recover the Draft"),
                                    error->message);
      return;
    }
  file = read_origin (&self->offered, &version);
  skein_files_restore (self->files, skein_scenario_ref (scenario), file, version);
  /* The old draft becomes this window's, so that there is one at every moment. */
  self->own = self->offered;
  self->offered.stem = NULL;
}

static void offer_next (SkeinAutosave *self);

static void
on_offer_response (SkeinAutosave *self, const char *response)
{
  static const SkeinJobFuncs funcs = { read_draft, on_read, (GDestroyNotify)skein_scenario_unref,
                                       free_transfer };

  if (self->offered.stem == NULL)
    return;
  if (g_str_equal (response, "recover"))
    {
      skein_workspace_run (self->workspace, "open", _ ("Recovering"), &funcs,
                           new_transfer (self, &self->offered));
      return;
    }
  release (&self->offered, g_str_equal (response, "discard"));
  if (g_str_equal (response, "discard"))
    offer_next (self);
}

static void
offer (SkeinAutosave *self, gint64 written_s)
{
  g_autoptr (GDateTime) written = g_date_time_new_from_unix_local (written_s);
  g_autofree char *when = g_date_time_format (written, "%F %R");
  g_autoptr (GFile) file = read_origin (&self->offered, NULL);
  g_autofree char *name = file != NULL ? skein_file_dup_display_name (file) : NULL;
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (self->parent_window, _ ("Recover Unsaved Work?"), NULL));

  if (name != NULL)
    adw_message_dialog_format_body (
        dialog, _ ("Skein ended before the changes to “%s” were saved. Their draft is from %s."),
        name, when);
  else
    adw_message_dialog_format_body (
        dialog, _ ("Skein ended before a new scenario was saved. Its draft is from %s."), when);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Not Now"), "discard", _ ("_Discard"),
                                    "recover", _ ("_Recover"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "recover", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "recover");
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_offer_response), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Offers the newest draft that no running window owns. */
static void
offer_next (SkeinAutosave *self)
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
      release (&self->offered, FALSE);
      self->offered = found;
      newest_s = status.st_mtime;
    }
  if (newest_s > 0)
    offer (self, newest_s);
}

void
skein_autosave_offer_recovery (SkeinAutosave *self)
{
  g_return_if_fail (SKEIN_IS_AUTOSAVE (self));

  offer_next (self);
}

static void
skein_autosave_constructed (GObject *object)
{
  SkeinAutosave *self = SKEIN_AUTOSAVE (object);

  G_OBJECT_CLASS (skein_autosave_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (on_changed),
                                  self);
  g_signal_group_connect_swapped (self->workspace_signals, "saved", G_CALLBACK (on_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_autosave_dispose (GObject *object)
{
  SkeinAutosave *self = SKEIN_AUTOSAVE (object);

  if (self->workspace != NULL)
    drop_own (self);
  release (&self->offered, FALSE);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->files);
  g_clear_weak_pointer (&self->parent_window);

  G_OBJECT_CLASS (skein_autosave_parent_class)->dispose (object);
}

static void
skein_autosave_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinAutosave *self = SKEIN_AUTOSAVE (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_FILES:
      self->files = g_value_dup_object (value);
      break;
    case PROP_PARENT_WINDOW:
      g_set_weak_pointer (&self->parent_window, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_autosave_class_init (SkeinAutosaveClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = skein_autosave_constructed;
  object_class->dispose = skein_autosave_dispose;
  object_class->set_property = skein_autosave_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_FILES] =
      g_param_spec_object ("files", NULL, NULL, SKEIN_TYPE_FILES, SKEIN_PARAM_GIVEN);
  properties[PROP_PARENT_WINDOW] =
      g_param_spec_object ("parent-window", NULL, NULL, GTK_TYPE_WINDOW, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_autosave_init (SkeinAutosave *self)
{
}
