/* Says where the pointer is, in degrees and UTM, and how high the ground is there. */

#include "config.h"

#include "app/map/skein-map-readout.h"

#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"
#include "app/map/skein-view.h"
#include "app/settings/skein-settings.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-params.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>

struct _SkeinMapReadout
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map;
  GSignalGroup *workspace_signals;
  GSignalGroup *map_signals;
  GSignalGroup *settings_signals;

  /* From the template. */
  ShumateScale *scale;
  GtkLabel *readout;

  gboolean hovering;
  SkeinVec2 pixel; /* of the pointer, while it hovers */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinMapReadout, skein_map_readout, GTK_TYPE_BOX)

/* With the pointer elsewhere, it is the map's centre that is shown. */
static void
update_readout (SkeinMapReadout *self)
{
  const SkeinTerrain *terrain = skein_workspace_get_scenario (self->workspace)->terrain;
  SkeinView view = skein_map_get_view (self->map);
  SkeinLonLat position = self->hovering ? skein_view_unproject (&view, self->pixel)
                                        : skein_mercator_invert (view.centre);
  g_autofree char *place = skein_show_position (position);
  g_autofree char *height = skein_show_length (skein_terrain_height_m (terrain, position));
  g_autofree char *utm = skein_coordinates_dup_utm (position), *text = NULL, *lines = NULL;

  if (terrain != NULL && skein_bounds_contain (terrain->bounds, position, 0))
    text = g_strdup_printf (_ ("%s · ground %s"), place, height);
  else
    text = g_strdup_printf (_ ("%s · ground %s (assumed)"), place, height);
  lines = g_strjoin ("\nUTM ", text, utm, NULL);
  gtk_label_set_text (self->readout, lines);
}

static void
on_hovered (SkeinMapReadout *self, const SkeinPointer *pointer)
{
  self->hovering = pointer != NULL;
  if (pointer != NULL)
    self->pixel = pointer->pixel;
  update_readout (self);
}

static void
update_scale (SkeinMapReadout *self)
{
  gboolean use_feet = g_settings_get_boolean (skein_settings_get (), "use-feet");

  shumate_scale_set_unit (self->scale, use_feet ? SHUMATE_UNIT_IMPERIAL : SHUMATE_UNIT_METRIC);
}

static void
skein_map_readout_constructed (GObject *object)
{
  SkeinMapReadout *self = SKEIN_MAP_READOUT (object);

  G_OBJECT_CLASS (skein_map_readout_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update_readout),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->map_signals = g_signal_group_new (SKEIN_TYPE_MAP);
  g_signal_group_connect_swapped (self->map_signals, "hovered", G_CALLBACK (on_hovered), self);
  g_signal_group_connect_swapped (self->map_signals, "view-changed", G_CALLBACK (update_readout),
                                  self);
  g_signal_group_set_target (self->map_signals, self->map);

  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::use-feet",
                                  G_CALLBACK (update_scale), self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());

  shumate_scale_set_viewport (self->scale, skein_map_get_viewport (self->map));
  update_scale (self);
}

static void
skein_map_readout_dispose (GObject *object)
{
  SkeinMapReadout *self = SKEIN_MAP_READOUT (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->map_signals);
  g_clear_object (&self->settings_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->map);

  G_OBJECT_CLASS (skein_map_readout_parent_class)->dispose (object);
}

static void
skein_map_readout_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinMapReadout *self = SKEIN_MAP_READOUT (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_map_readout_class_init (SkeinMapReadoutClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_map_readout_constructed;
  object_class->dispose = skein_map_readout_dispose;
  object_class->set_property = skein_map_readout_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (SHUMATE_TYPE_SCALE);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-map-readout.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinMapReadout, scale);
  gtk_widget_class_bind_template_child (widget_class, SkeinMapReadout, readout);
}

static void
skein_map_readout_init (SkeinMapReadout *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
