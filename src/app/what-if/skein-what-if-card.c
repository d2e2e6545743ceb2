/* One thing that the event brings, with its fields. They take effect as they are typed. */

#include "config.h"

#include "app/editor/skein-typing.h"
#include "app/what-if/skein-what-if.h"
#include "app/widgets/skein-widgets.h"
#include "base/skein-limits.h"

#include <glib/gi18n-lib.h>

#define MAX_WAIT_S 1e7

typedef struct
{
  SkeinItemKind kind;
  const char *label, *help;
  SkeinUnit unit;
  double min, max; /* with no maximum, an empty field means for ever */
  /* NAN if the item has no such single value. */
  double (*get) (gconstpointer item, double at_s);
  void (*set) (gpointer item, double at_s, double value);
} Field;

typedef struct
{
  SkeinWhatIf *what_if;
  GPtrArray *list;
  guint index;
  const Field *field;
  SkeinFormRow row;
} Binding;

static SkeinSpan
get_closure (const SkeinZone *zone, double at_s)
{
  if (zone->active == NULL)
    return (SkeinSpan){ at_s, INFINITY };
  if (zone->active->len != 1 || g_array_index (zone->active, SkeinSpan, 0).until <= at_s)
    return (SkeinSpan){ NAN, NAN };
  return (SkeinSpan){ skein_max (g_array_index (zone->active, SkeinSpan, 0).from, at_s),
                      g_array_index (zone->active, SkeinSpan, 0).until };
}

static double
get_notice (gconstpointer zone, double at_s)
{
  return get_closure (zone, at_s).from - at_s;
}

static double
get_duration (gconstpointer zone, double at_s)
{
  return get_closure (zone, at_s).until - get_closure (zone, at_s).from;
}

static void
set_closure (SkeinZone *zone, double from_s, double duration_s)
{
  g_clear_pointer (&zone->active, g_array_unref);
  skein_zone_add_window (zone, from_s, from_s + duration_s);
}

static void
set_notice (gpointer zone, double at_s, double notice_s)
{
  set_closure (zone, at_s + notice_s, get_duration (zone, at_s));
}

static void
set_duration (gpointer zone, double at_s, double duration_s)
{
  set_closure (zone, get_closure (zone, at_s).from, duration_s);
}

static double
get_start (gconstpointer traffic, double at_s)
{
  return skein_waypoints_get_span (((SkeinTraffic *)traffic)->waypoints).from - at_s;
}

static void
set_start (gpointer traffic, double at_s, double wait_s)
{
  GArray *waypoints = ((SkeinTraffic *)traffic)->waypoints;
  double by_s = wait_s - get_start (traffic, at_s);

  for (guint k = 0; k < waypoints->len; k++)
    g_array_index (waypoints, SkeinWaypoint, k).time_s += by_s;
}

static double
get_altitude (gconstpointer traffic, double at_s)
{
  return g_array_index (((SkeinTraffic *)traffic)->waypoints, SkeinWaypoint, 0).altitude_m;
}

static void
set_altitude (gpointer traffic, double at_s, double altitude_m)
{
  GArray *waypoints = ((SkeinTraffic *)traffic)->waypoints;
  double by_m = altitude_m - get_altitude (traffic, at_s);

  for (guint k = 0; k < waypoints->len; k++)
    g_array_index (waypoints, SkeinWaypoint, k).altitude_m += by_m;
}

static double
get_radius (gconstpointer traffic, double at_s)
{
  return ((SkeinTraffic *)traffic)->radius_m;
}

static void
set_radius (gpointer traffic, double at_s, double radius_m)
{
  ((SkeinTraffic *)traffic)->radius_m = radius_m;
}

static double
get_departure (gconstpointer operation, double at_s)
{
  return skein_max (((SkeinOperation *)operation)->depart_s - at_s, 0);
}

static void
set_departure (gpointer operation, double at_s, double wait_s)
{
  ((SkeinOperation *)operation)->depart_s = at_s + wait_s;
}

static const Field fields[] = {
  { SKEIN_ITEM_ZONE, N_ ("Notice"), N_ ("How long after the event the zone closes"),
    SKEIN_UNIT_SECONDS, 0, MAX_WAIT_S, get_notice, set_notice },
  { SKEIN_ITEM_ZONE, N_ ("Duration"), N_ ("How long it stays closed; leave empty for good"),
    SKEIN_UNIT_MINUTES, 1, INFINITY, get_duration, set_duration },
  { SKEIN_ITEM_TRAFFIC, N_ ("Sets off in"), NULL, SKEIN_UNIT_SECONDS, -MAX_WAIT_S, MAX_WAIT_S,
    get_start, set_start },
  { SKEIN_ITEM_TRAFFIC, N_ ("Altitude"),
    N_ ("Above sea level, where it sets off; the whole track moves with it"), SKEIN_UNIT_LENGTH,
    -SKEIN_MAX_HEIGHT_M / 10, SKEIN_MAX_HEIGHT_M / 10, get_altitude, set_altitude },
  { SKEIN_ITEM_TRAFFIC, N_ ("Safety radius"), NULL, SKEIN_UNIT_LENGTH, SKEIN_MIN_RADIUS_M,
    SKEIN_MAX_RADIUS_M, get_radius, set_radius },
  { SKEIN_ITEM_OPERATION, N_ ("Leaves in"), NULL, SKEIN_UNIT_SECONDS, 0, MAX_WAIT_S, get_departure,
    set_departure },
};

static void
on_typed (GtkEditable *entry, Binding *binding)
{
  const Field *field = binding->field;
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  g_autoptr (GError) error = NULL;
  double value = INFINITY;

  if ((text[0] == '\0' && isinf (field->max))
      || skein_typed_number (text, field->unit, field->min, skein_min (field->max, MAX_WAIT_S),
                             &value, &error))
    {
      gpointer item = skein_item_copy (binding->list->pdata[binding->index]);

      field->set (item, binding->what_if->event->at_s, value);
      skein_what_if_replace (binding->what_if, binding->index, item);
    }
  skein_what_if_flag_field (binding->what_if, &binding->row, error != NULL ? error->message : NULL);
}

static void
on_remove (GtkButton *button, Binding *binding)
{
  skein_what_if_remove (binding->what_if, binding->list, binding->index);
}

static void
bind (gpointer control, const char *signal, GCallback callback, Binding binding)
{
  Binding *kept = g_memdup2 (&binding, sizeof binding);

  g_object_set_data_full (control, "binding", kept, g_free);
  g_signal_connect (control, signal, callback, kept);
}

static void
add_field (GtkWidget *form, Binding binding, double value)
{
  const Field *field = binding.field;
  g_autofree char *text =
      isinf (value) ? g_strdup ("") : skein_type_out_number (value, field->unit);

  binding.row =
      skein_form_add (form, _ (field->label), field->help != NULL ? _ (field->help) : NULL, NULL);
  skein_form_row_set_unit (&binding.row, skein_unit_get_symbol (field->unit));
  gtk_editable_set_text (GTK_EDITABLE (binding.row.entry), text);
  if (isinf (field->max))
    gtk_entry_set_placeholder_text (GTK_ENTRY (binding.row.entry), _ ("For good"));
  bind (binding.row.entry, "changed", G_CALLBACK (on_typed), binding);
}

static GtkWidget *
new_heading (Binding binding,
             const char *icon,
             const char *icon_style,
             const char *title,
             const char *detail)
{
  g_autofree char *tooltip = g_strdup_printf (_ ("Remove “%s”"), title);
  GtkWidget *heading = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0),
            *row = skein_list_row_new (FALSE);
  GtkWidget *remove = skein_icon_button_new ("user-trash-symbolic", tooltip, NULL);

  skein_list_row_set (row, icon, icon_style, title, detail);
  gtk_widget_add_css_class (remove, "flat");
  bind (remove, "clicked", G_CALLBACK (on_remove), binding);
  gtk_box_append (GTK_BOX (heading), row);
  gtk_box_append (GTK_BOX (heading), remove);
  return heading;
}

GtkWidget *
skein_what_if_new_card (SkeinWhatIf *self, GPtrArray *list, guint index)
{
  const char *const details[] = { _ ("Landing site"), _ ("No-fly zone"), _ ("New operation"),
                                  _ ("Traffic on a fixed track") };
  GtkWidget *card = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0), *form;
  Binding binding = { self, list, index };
  const SkeinItem *item = list->pdata[index];

  gtk_widget_add_css_class (card, "card");
  if (list == self->event->emergencies)
    {
      item = skein_review_find_operation (self->review, list->pdata[index]);
      gtk_box_append (GTK_BOX (card),
                      new_heading (binding, "dialog-warning-symbolic", "error",
                                   item != NULL ? skein_item_get_title (item) : list->pdata[index],
                                   _ ("Emergency: lands at the nearest port")));
      return card;
    }
  form = skein_form_new ();
  gtk_box_append (GTK_BOX (card), new_heading (binding, skein_item_kind_get_icon (item->kind),
                                               skein_item_kind_get_style (item->kind),
                                               skein_item_get_title (item), details[item->kind]));
  gtk_box_append (GTK_BOX (card), form);
  for (binding.field = fields; binding.field < fields + G_N_ELEMENTS (fields); binding.field++)
    if (binding.field->kind == item->kind && !isnan (binding.field->get (item, self->event->at_s)))
      add_field (form, binding, binding.field->get (item, self->event->at_s));
  gtk_widget_set_visible (form, gtk_widget_get_first_child (form) != NULL);
  return card;
}
