/* The dialog that makes many operations at once. */

#include "config.h"

#include "app/editor/skein-editor.h"
#include "app/editor/skein-edits.h"
#include "app/editor/skein-form.h"
#include "app/editor/skein-typing.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define MAX_COUNT 50000

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  GtkWindow *dialog;
  SkeinFormRow count, from, until, trips, range, service, aircraft, ports;
  GtkWidget *port_list;
} Dialog;

static gboolean
is_between_ports (const Dialog *self)
{
  return gtk_drop_down_get_selected (GTK_DROP_DOWN (self->trips.control)) == 1;
}

static gboolean
report (const SkeinFormRow *row, GError *error)
{
  skein_form_row_set_error (row, error != NULL ? error->message : NULL);
  if (error != NULL && row->entry != NULL)
    gtk_widget_grab_focus (row->entry);
  return error == NULL;
}

static gboolean
read_number (const SkeinFormRow *row, SkeinUnit unit, double min, double max, double *value)
{
  g_autoptr (GError) error = NULL;

  skein_typed_number (gtk_editable_get_text (GTK_EDITABLE (row->entry)), unit, min, max, value,
                      &error);
  return report (row, error);
}

static gboolean
read_clock (const Dialog *self, const SkeinFormRow *row, double earliest_s, double *time_s)
{
  g_autoptr (GError) error = NULL;

  if (skein_typed_clock (gtk_editable_get_text (GTK_EDITABLE (row->entry)),
                         skein_workspace_get_scenario (self->workspace), time_s, &error)
      && *time_s < earliest_s)
    skein_fail (&error, SKEIN_ERROR_INVALID, _ ("The period cannot end before it begins."));
  return report (row, error);
}

static gboolean
read_ports (const Dialog *self, GPtrArray *ports)
{
  g_autoptr (GHashTable) all =
      skein_scenario_map_ids (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_PORT);
  g_autoptr (GError) error = NULL;

  for (GtkWidget *check = gtk_widget_get_first_child (self->port_list); check != NULL;
       check = gtk_widget_get_next_sibling (check))
    {
      SkeinPort *port = g_hash_table_lookup (all, g_object_get_data (G_OBJECT (check), "id"));

      if (port != NULL && gtk_check_button_get_active (GTK_CHECK_BUTTON (check)))
        g_ptr_array_add (ports, port);
    }
  if (ports->len < 1U + is_between_ports (self))
    skein_fail (&error, SKEIN_ERROR_INVALID, "%s",
                is_between_ports (self) ? _ ("Choose two ports at least.") : _ ("Choose a port."));
  return report (&self->ports, error);
}

static gboolean
read_batch (const Dialog *self, SkeinBatch *batch, GPtrArray *ports)
{
  double count = 0;
  gboolean ok;

  *batch = (SkeinBatch){
    .ports = ports,
    .between_ports = is_between_ports (self),
    .seed = g_random_int (),
    .preset = &skein_presets[gtk_drop_down_get_selected (GTK_DROP_DOWN (self->aircraft.control))]
  };
  ok = read_number (&self->count, SKEIN_UNIT_COUNT, 1, MAX_COUNT, &count)
       && read_clock (self, &self->from, -INFINITY, &batch->period.from)
       && read_clock (self, &self->until, batch->period.from, &batch->period.until)
       && (batch->between_ports
           || (read_number (&self->range, SKEIN_UNIT_LENGTH, 50, 100e3, &batch->range_m)
               && read_number (&self->service, SKEIN_UNIT_SECONDS, 0, 86400, &batch->service_s)))
       && read_ports (self, ports);
  batch->count = (guint)count;
  return ok;
}

static void
on_add (Dialog *self)
{
  g_autoptr (SkeinScenario) scenario =
      skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  g_autoptr (GPtrArray) ports = g_ptr_array_new ();
  g_autoptr (GPtrArray) added = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;
  SkeinBatch batch;

  if (!read_batch (self, &batch, ports))
    return;
  added = skein_edit_add_batch (scenario, &batch, &error);
  if (!report (&self->ports, error))
    return;
  text = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u operation added", "%u operations added", batch.count),
      batch.count);
  skein_workspace_commit (self->workspace, g_steal_pointer (&scenario), SKEIN_COMMIT_EDIT,
                          _ ("Add Many Operations"));
  skein_workspace_select_items (self->workspace, added);
  skein_window_toast_undo (self->window, text);
  gtk_window_destroy (self->dialog);
}

static void
on_trips_chosen (Dialog *self)
{
  skein_form_row_set_visible (&self->range, !is_between_ports (self));
  skein_form_row_set_visible (&self->service, !is_between_ports (self));
}

/* Takes @text. */
static SkeinFormRow
add_entry (GtkWidget *form, const char *label, SkeinUnit unit, char *text)
{
  SkeinFormRow row = skein_form_add (form, label, NULL, NULL);

  g_object_set (row.entry, "text", text, "activates-default", TRUE, NULL);
  skein_form_row_set_unit (&row, skein_unit_get_symbol (unit));
  g_free (text);
  return row;
}

/* All are ticked, unless several are selected on the map. */
static GtkWidget *
new_port_list (Dialog *self)
{
  const GPtrArray *ports = skein_workspace_get_scenario (self->workspace)->ports;
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);
  gboolean several_selected =
      selection->len > 1 && ((SkeinItem *)selection->pdata[0])->kind == SKEIN_ITEM_PORT;

  self->port_list = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  for (guint k = 0; k < ports->len; k++)
    {
      GtkWidget *check = gtk_check_button_new_with_label (skein_item_get_title (ports->pdata[k]));

      gtk_check_button_set_active (
          GTK_CHECK_BUTTON (check),
          !several_selected || skein_workspace_is_selected (self->workspace, ports->pdata[k]));
      g_object_set_data_full (G_OBJECT (check), "id", g_strdup (((SkeinItem *)ports->pdata[k])->id),
                              g_free);
      gtk_box_append (GTK_BOX (self->port_list), check);
    }
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->port_list,
                       "propagate-natural-height", TRUE, "max-content-height", 170, NULL);
}

static GtkWidget *
new_form (Dialog *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const char *presets[SKEIN_N_PRESETS + 1] = { NULL };
  GtkWidget *form = skein_form_new ();

  for (guint k = 0; k < SKEIN_N_PRESETS; k++)
    presets[k] = _ (skein_presets[k].title);
  self->count = add_entry (form, _ ("Operations"), SKEIN_UNIT_COUNT, g_strdup ("20"));
  self->from = add_entry (form, _ ("Depart from"), SKEIN_UNIT_NONE, skein_show_clock (scenario, 0));
  self->until = add_entry (form, _ ("Until"), SKEIN_UNIT_NONE, skein_show_clock (scenario, 1800));
  self->trips = skein_form_add (form, _ ("Trips"), NULL,
                                gtk_drop_down_new_from_strings ((const char *[]){
                                    _ ("Deliver and return"), _ ("From port to port"), NULL }));
  self->range = add_entry (form, _ ("Deliver within"), SKEIN_UNIT_LENGTH,
                           g_strdup (skein_length_unit_m () < 1 ? "6000" : "2000"));
  self->service = add_entry (form, _ ("Service time"), SKEIN_UNIT_SECONDS, g_strdup ("30"));
  self->aircraft =
      skein_form_add (form, _ ("Aircraft"), NULL, gtk_drop_down_new_from_strings (presets));
  self->ports = skein_form_add (form, _ ("Ports"), NULL, new_port_list (self));
  g_object_set (self->ports.label, "valign", GTK_ALIGN_START, "margin-top", 5, NULL);
  g_signal_connect_swapped (self->trips.control, "notify::selected", G_CALLBACK (on_trips_chosen),
                            self);
  return form;
}

static void
run_add_many (gpointer window)
{
  g_autoptr (GtkBuilder) builder = NULL;
  Dialog *self;

  if (skein_workspace_get_scenario (skein_window_get_workspace (window))->ports->len == 0)
    {
      skein_window_toast (window, _ ("Place a port first, for the operations to leave from"));
      return;
    }
  builder = gtk_builder_new_from_resource ("/org/skein/Skein/skein-add-many.ui");
  self = g_new (Dialog, 1);
  *self = (Dialog){ window, skein_window_get_workspace (window),
                    skein_builder_get (builder, "dialog") };
  g_object_set_data_full (G_OBJECT (self->dialog), "state", self, g_free);
  adw_bin_set_child (skein_builder_get (builder, "body"), new_form (self));
  g_signal_connect_swapped (skein_builder_get (builder, "add"), "clicked", G_CALLBACK (on_add),
                            self);
  gtk_window_set_transient_for (self->dialog, window);
  gtk_window_present (self->dialog);
  gtk_widget_grab_focus (self->count.entry);
}

void
skein_add_many_attach (SkeinWindow *window)
{
  static const SkeinCommand command = { "add-many", run_add_many, N_ ("Add _Many Operations…"),
                                        SKEIN_MENU_EDIT, "m" };

  skein_window_add_commands (window, _ ("Tools"), &command, 1, window);
}
