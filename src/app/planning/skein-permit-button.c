/* A permit is the planner's word that the authority has given one, so the button names the zones.
 * No permit lets a drone through a building or a mast, and none is offered for those. */

#include "config.h"

#include "app/planning/skein-permit-button.h"

#include "app/editor/skein-edits.h"
#include "model/skein-heights.h"

#include <glib/gi18n-lib.h>

struct _SkeinPermitButton
{
  AdwBin parent_instance;

  /* From the template. */
  GtkLabel *label;

  SkeinWorkspace *workspace; /* nullable, like @flight */
  SkeinFlight *flight;
};

G_DEFINE_FINAL_TYPE (SkeinPermitButton, skein_permit_button, ADW_TYPE_BIN)

static gboolean
is_solid (const SkeinZone *zone)
{
  return skein_zone_is_building (zone) || g_strcmp0 (zone->kind, "obstacle") == 0;
}

/* Lends the zones that the rejection names, and for which a permit would be new. */
static GPtrArray *
list_zones (const SkeinScenario *scenario, const SkeinFlight *flight)
{
  GPtrArray *zones = g_ptr_array_new ();
  const SkeinOperation *operation;

  if (flight == NULL || flight->blocked_by == NULL)
    return zones;
  operation = skein_scenario_find (scenario, SKEIN_ITEM_OPERATION, flight->operation, NULL);
  for (char **id = flight->blocked_by; operation != NULL && *id != NULL; id++)
    {
      SkeinZone *zone = skein_scenario_find (scenario, SKEIN_ITEM_ZONE, *id, NULL);

      if (zone != NULL && !is_solid (zone) && !zone->ignored
          && !skein_operation_has_permit (operation, zone))
        g_ptr_array_add (zones, zone);
    }
  return zones;
}

static char *
dup_titles (const GPtrArray *zones)
{
  GString *titles = g_string_new (NULL);

  for (guint k = 0; k < zones->len; k++)
    g_string_append_printf (g_string_append (titles, k > 0 ? ", " : ""), _ ("“%s”"),
                            skein_item_get_title (zones->pdata[k]));
  return g_string_free (titles, FALSE);
}

void
skein_permit_button_show (SkeinPermitButton *self,
                          SkeinWorkspace *workspace,
                          const SkeinFlight *flight)
{
  g_return_if_fail (SKEIN_IS_PERMIT_BUTTON (self));
  g_return_if_fail (SKEIN_IS_WORKSPACE (workspace));

  g_autoptr (GPtrArray) zones = list_zones (skein_workspace_get_scenario (workspace), flight);
  g_autofree char *titles = dup_titles (zones);
  g_autofree char *text = g_strdup_printf (_ ("Give It a Permit for %s"), titles);

  g_set_object (&self->workspace, workspace);
  g_clear_pointer (&self->flight, skein_flight_unref);
  self->flight = flight != NULL ? skein_flight_ref (flight) : NULL;
  gtk_label_set_text (self->label, text);
  gtk_widget_set_visible (GTK_WIDGET (self), zones->len > 0);
}

/* Committing empties the list that this button may be in, so it holds on to what it needs. */
static void
on_clicked (SkeinPermitButton *self)
{
  g_autoptr (SkeinWorkspace) workspace = g_object_ref (self->workspace);
  g_autoptr (SkeinFlight) flight = skein_flight_ref (self->flight);
  g_autoptr (SkeinScenario) scenario = NULL;
  g_autoptr (GPtrArray) zones = NULL, copies = NULL;

  skein_workspace_select (workspace, SKEIN_ITEM_OPERATION, flight->operation);
  scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  zones = list_zones (scenario, flight);
  if (zones->len == 0)
    return;
  copies = skein_edit_detach (scenario, skein_workspace_get_selection (workspace), FALSE);
  for (guint k = 0; k < zones->len; k++)
    skein_operation_set_permit (copies->pdata[0], ((const SkeinItem *)zones->pdata[k])->id, TRUE);
  skein_workspace_commit (workspace, g_steal_pointer (&scenario), SKEIN_COMMIT_RESHAPE,
                          _ ("Give Permit"));
}

static void
skein_permit_button_dispose (GObject *object)
{
  SkeinPermitButton *self = SKEIN_PERMIT_BUTTON (object);

  g_clear_object (&self->workspace);
  g_clear_pointer (&self->flight, skein_flight_unref);
  G_OBJECT_CLASS (skein_permit_button_parent_class)->dispose (object);
}

static void
skein_permit_button_class_init (SkeinPermitButtonClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->dispose = skein_permit_button_dispose;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-permit-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinPermitButton, label);
  gtk_widget_class_bind_template_callback (widget_class, on_clicked);
}

static void
skein_permit_button_init (SkeinPermitButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
