/* Reads a SkeinBatch from a form, and commits its operations as one step. The first field that is
 * wrong says why and takes the focus. */

#include "config.h"

#include "app/editor/skein-add-many-dialog.h"

#include "app/editor/skein-edits.h"
#include "app/editor/skein-type-edits.h"
#include "app/editor/skein-typing.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-form.h"
#include "app/widgets/skein-params.h"
#include "base/skein-error.h"

#include <glib/gi18n-lib.h>

#define MAX_COUNT 50000

struct _SkeinAddManyDialog
{
  AdwWindow parent_instance;

  SkeinWorkspace *workspace;

  /* From the template. */
  AdwBin *body;

  SkeinFormRow count, from, until, trips, range, service, aircraft, ports;
  GtkWidget *port_list; /* of check buttons */
  GPtrArray *port_ids;  /* in their order */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinAddManyDialog, skein_add_many_dialog, ADW_TYPE_WINDOW)

static gboolean
is_between_ports (const SkeinAddManyDialog *self)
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
read_clock (const SkeinAddManyDialog *self,
            const SkeinFormRow *row,
            double earliest_s,
            double *time_s)
{
  g_autoptr (GError) error = NULL;

  if (skein_typed_clock (gtk_editable_get_text (GTK_EDITABLE (row->entry)),
                         skein_workspace_get_scenario (self->workspace), time_s, &error)
      && *time_s < earliest_s)
    skein_fail (&error, SKEIN_ERROR_INVALID, _ ("The period cannot end before it begins."));
  return report (row, error);
}

static gboolean
read_ports (const SkeinAddManyDialog *self, GPtrArray *ports)
{
  g_autoptr (GHashTable) all =
      skein_scenario_map_ids (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_PORT);
  g_autoptr (GError) error = NULL;
  GtkWidget *check = gtk_widget_get_first_child (self->port_list);

  for (guint k = 0; k < self->port_ids->len; k++)
    {
      SkeinPort *port = g_hash_table_lookup (all, self->port_ids->pdata[k]);

      if (port != NULL && gtk_check_button_get_active (GTK_CHECK_BUTTON (check)))
        g_ptr_array_add (ports, port);
      check = gtk_widget_get_next_sibling (check);
    }
  if (ports->len < (is_between_ports (self) ? 2 : 1))
    skein_fail (&error, SKEIN_ERROR_INVALID, "%s",
                is_between_ports (self) ? _ ("Choose two ports at least.") : _ ("Choose a port."));
  return report (&self->ports, error);
}

static gboolean
read_batch (const SkeinAddManyDialog *self, SkeinBatch *batch, GPtrArray *ports)
{
  double count = 0;
  gboolean ok;

  *batch = (SkeinBatch){ .ports = ports,
                         .between_ports = is_between_ports (self),
                         .seed = g_random_int () };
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
on_add (SkeinAddManyDialog *self)
{
  g_autoptr (SkeinScenario) scenario =
      skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  g_autoptr (GPtrArray) ports = g_ptr_array_new ();
  g_autoptr (GPtrArray) added = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;
  GtkStringObject *aircraft =
      gtk_drop_down_get_selected_item (GTK_DROP_DOWN (self->aircraft.control));
  SkeinBatch batch;

  if (!read_batch (self, &batch, ports))
    return;
  batch.aircraft = skein_type_choices_take (scenario, gtk_string_object_get_string (aircraft));
  added = skein_edit_add_batch (scenario, &batch, &error);
  if (!report (&self->ports, error))
    return;
  text = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u operation added", "%u operations added", batch.count),
      batch.count);
  skein_workspace_commit (self->workspace, g_steal_pointer (&scenario), SKEIN_COMMIT_EDIT,
                          _ ("Add Many Operations"));
  skein_workspace_select_items (self->workspace, added);
  skein_workspace_announce_step (self->workspace, text);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
on_trips_chosen (SkeinAddManyDialog *self)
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
new_port_list (SkeinAddManyDialog *self)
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
      g_ptr_array_add (self->port_ids, g_strdup (((SkeinItem *)ports->pdata[k])->id));
      gtk_box_append (GTK_BOX (self->port_list), check);
    }
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->port_list,
                       "propagate-natural-height", TRUE, "max-content-height", 170, NULL);
}

static GtkWidget *
new_form (SkeinAddManyDialog *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  g_autoptr (GPtrArray) types = g_ptr_array_new ();
  GtkWidget *form = skein_form_new ();

  skein_type_choices_list (scenario, types);
  g_ptr_array_add (types, NULL);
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
      skein_form_add (form, _ ("Aircraft"), NULL,
                      gtk_drop_down_new_from_strings ((const char *const *)types->pdata));
  self->ports = skein_form_add (form, _ ("Ports"), NULL, new_port_list (self));
  g_object_set (self->ports.label, "valign", GTK_ALIGN_START, "margin-top", 5, NULL);
  g_signal_connect_swapped (self->trips.control, "notify::selected", G_CALLBACK (on_trips_chosen),
                            self);
  return form;
}

GtkWindow *
skein_add_many_dialog_new (SkeinWorkspace *workspace, GtkWindow *parent)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), NULL);
  g_return_val_if_fail (GTK_IS_WINDOW (parent), NULL);

  return g_object_new (SKEIN_TYPE_ADD_MANY_DIALOG, "workspace", workspace, "transient-for", parent,
                       NULL);
}

static void
skein_add_many_dialog_constructed (GObject *object)
{
  SkeinAddManyDialog *self = SKEIN_ADD_MANY_DIALOG (object);

  G_OBJECT_CLASS (skein_add_many_dialog_parent_class)->constructed (object);

  adw_bin_set_child (self->body, new_form (self));
  gtk_widget_grab_focus (self->count.entry);
}

static void
skein_add_many_dialog_dispose (GObject *object)
{
  SkeinAddManyDialog *self = SKEIN_ADD_MANY_DIALOG (object);

  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_add_many_dialog_parent_class)->dispose (object);
}

static void
skein_add_many_dialog_finalize (GObject *object)
{
  SkeinAddManyDialog *self = SKEIN_ADD_MANY_DIALOG (object);

  g_ptr_array_unref (self->port_ids);

  G_OBJECT_CLASS (skein_add_many_dialog_parent_class)->finalize (object);
}

static void
skein_add_many_dialog_set_property (GObject *object,
                                    guint id,
                                    const GValue *value,
                                    GParamSpec *pspec)
{
  SkeinAddManyDialog *self = SKEIN_ADD_MANY_DIALOG (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_add_many_dialog_class_init (SkeinAddManyDialogClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_add_many_dialog_constructed;
  object_class->dispose = skein_add_many_dialog_dispose;
  object_class->finalize = skein_add_many_dialog_finalize;
  object_class->set_property = skein_add_many_dialog_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-add-many-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinAddManyDialog, body);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
}

static void
skein_add_many_dialog_init (SkeinAddManyDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->port_ids = g_ptr_array_new_with_free_func (g_free);
}
