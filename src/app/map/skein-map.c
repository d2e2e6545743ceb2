#include "config.h"

#include "app/map/skein-map-private.h"
#include "app/map/skein-tile-source.h"
#include "app/preferences/skein-settings.h"

#include <glib/gi18n-lib.h>

#define FIT_MARGIN_PX 48
#define FIT_MAX_ZOOM 17
#define MAX_CREDIT_CHARS 44 /* on a line, which leaves room for the readout in a narrow window */

struct _SkeinMap
{
  AdwBin parent;
  ShumateMap *slippy;
  ShumateViewport *viewport;
  GtkWidget *credits;
  SkeinBounds to_fit;
  guint fitter; /* a tick callback, while @to_fit waits for a size */
};

G_DEFINE_FINAL_TYPE (SkeinMap, skein_map, ADW_TYPE_BIN)

static void
skein_map_finalize (GObject *object)
{
  g_object_unref (SKEIN_MAP (object)->credits);
  G_OBJECT_CLASS (skein_map_parent_class)->finalize (object);
}

static void
skein_map_class_init (SkeinMapClass *klass)
{
  static const char *const told[] = { "hovered", "dragged", "dropped" }, *const asked[] = {
    "clicked", "grabbed"
  };

  G_OBJECT_CLASS (klass)->finalize = skein_map_finalize;
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "skein-map");
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_IMG);
  g_signal_new ("view-changed", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  for (guint k = 0; k < G_N_ELEMENTS (told); k++)
    g_signal_new (told[k], SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                  G_TYPE_POINTER);
  for (guint k = 0; k < G_N_ELEMENTS (asked); k++)
    g_signal_new (asked[k], SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, g_signal_accumulator_true_handled,
                  NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
}

static void
on_view_changed (SkeinMap *self)
{
  if (shumate_viewport_get_rotation (self->viewport) != 0)
    shumate_viewport_set_rotation (self->viewport, 0);
  g_signal_emit_by_name (self, "view-changed");
}

/* libshumate 1.0 zooms on every second press, whatever "zoom-on-double-click" says, which would
 * move the map under a drawing. */
static void
take_over_clicks (ShumateMap *slippy)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (slippy));

  for (guint k = 0; k < g_list_model_get_n_items (controllers); k++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, k);

      if (GTK_IS_GESTURE_CLICK (controller))
        gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
    }
}

static void
skein_map_init (SkeinMap *self)
{
  /* Tile layers come and go, so the viewport takes its measures from a source that shows nothing.
   */
  g_autoptr (ShumateMapSource) reference = skein_tile_source_new (SKEIN_TILES_NONE, "", FALSE);

  self->credits = g_object_ref_sink (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  self->slippy = shumate_map_new ();
  self->viewport = shumate_map_get_viewport (self->slippy);
  shumate_map_set_map_source (self->slippy, reference);
  shumate_viewport_set_min_zoom_level (self->viewport, SKEIN_MIN_ZOOM);
  shumate_viewport_set_max_zoom_level (self->viewport, SKEIN_MAX_ZOOM);
  take_over_clicks (self->slippy);
  gtk_widget_set_focusable (GTK_WIDGET (self->slippy), FALSE);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->slippy));
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
  gtk_accessible_update_property (
      GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Map"),
      GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
      _ ("The arrow keys move the map, and Space clicks at its centre."), -1);
  g_signal_connect_object (self->viewport, "notify", G_CALLBACK (on_view_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (on_view_changed), self, G_CONNECT_SWAPPED);
  skein_map_attach_base (self);
  skein_map_attach_grid (self);
  skein_map_attach_tiles (self);
  skein_map_attach_input (self);
}

ShumateMap *
skein_map_get_slippy (SkeinMap *self)
{
  return self->slippy;
}

void
skein_map_insert_layer (SkeinMap *self, SkeinDepth depth, ShumateLayer *layer)
{
  GtkWidget *above = gtk_widget_get_first_child (GTK_WIDGET (self->slippy));

  while (above != NULL && GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (above), "depth")) <= depth)
    above = gtk_widget_get_next_sibling (above);
  g_object_set_data (G_OBJECT (layer), "depth", GUINT_TO_POINTER (depth));
  shumate_map_insert_layer_behind (self->slippy, layer, (ShumateLayer *)above);
}

GtkWidget *
skein_map_add_layer (SkeinMap *self, SkeinDepth depth, const SkeinLayerFuncs *funcs, gpointer data)
{
  ShumateLayer *layer = skein_layer_new (self, funcs, data);

  skein_map_insert_layer (self, depth, layer);
  return GTK_WIDGET (layer);
}

const SkeinItem *
skein_map_pick (SkeinMap *self, SkeinVec2 pixel)
{
  SkeinView view = skein_map_get_view (self);
  const SkeinItem *item = NULL;

  for (GtkWidget *layer = gtk_widget_get_last_child (GTK_WIDGET (self->slippy));
       layer != NULL && item == NULL; layer = gtk_widget_get_prev_sibling (layer))
    item = skein_layer_pick (layer, &view, pixel);
  return item;
}

double
skein_map_get_zoom (SkeinMap *self)
{
  return shumate_viewport_get_zoom_level (self->viewport);
}

SkeinView
skein_map_get_view (SkeinMap *self)
{
  ShumateLocation *centre = SHUMATE_LOCATION (self->viewport);

  return (SkeinView){
    .centre = skein_mercator ((SkeinLonLat){ shumate_location_get_longitude (centre),
                                             shumate_location_get_latitude (centre) }),
    .world_px = SKEIN_TILE_PX * exp2 (skein_map_get_zoom (self)),
    .width = gtk_widget_get_width (GTK_WIDGET (self)),
    .height = gtk_widget_get_height (GTK_WIDGET (self)),
    .dark = adw_style_manager_get_dark (adw_style_manager_get_default ()),
  };
}

void
skein_map_go_to (SkeinMap *self, SkeinLonLat centre, double zoom)
{
  if (self->fitter != 0)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->fitter);
  self->fitter = 0;
  /* A jump, not a flight: tile servers ask that only what is looked at be fetched. */
  shumate_map_stop_go_to (self->slippy);
  if (!isnan (zoom))
    shumate_viewport_set_zoom_level (self->viewport,
                                     skein_clamp (zoom, SKEIN_MIN_ZOOM, SKEIN_MAX_ZOOM));
  shumate_location_set_location (SHUMATE_LOCATION (self->viewport), centre.lat,
                                 skein_lon_wrap (centre.lon));
}

void
skein_map_zoom_by (SkeinMap *self, double levels)
{
  skein_map_go_to (self, skein_mercator_invert (skein_map_get_view (self).centre),
                   skein_map_get_zoom (self) + levels);
}

static void
fit (SkeinMap *self, SkeinBounds bounds)
{
  SkeinView view = skein_map_get_view (self);
  SkeinVec2 low = skein_mercator ((SkeinLonLat){ bounds.west, bounds.north });
  SkeinVec2 high = { low.x + skein_bounds_width_deg (bounds) / 360,
                     skein_mercator ((SkeinLonLat){ 0, bounds.south }).y };
  double world_px =
      skein_min (MAX (view.width - 2 * FIT_MARGIN_PX, 1) / skein_max (high.x - low.x, 1e-12),
                 MAX (view.height - 2 * FIT_MARGIN_PX, 1) / skein_max (high.y - low.y, 1e-12));

  skein_map_go_to (self, skein_mercator_invert (skein_vec2_lerp (low, high, 0.5)),
                   skein_min (floor (log2 (world_px / SKEIN_TILE_PX) * 10) / 10, FIT_MAX_ZOOM));
}

static gboolean
fit_when_sized (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  SkeinMap *self = SKEIN_MAP (widget);

  if (gtk_widget_get_width (widget) == 0)
    return G_SOURCE_CONTINUE;
  self->fitter = 0;
  fit (self, self->to_fit);
  return G_SOURCE_REMOVE;
}

void
skein_map_show_bounds (SkeinMap *self, SkeinBounds bounds)
{
  self->to_fit = bounds;
  if (gtk_widget_get_width (GTK_WIDGET (self)) > 0)
    fit (self, bounds);
  else if (self->fitter == 0)
    self->fitter = gtk_widget_add_tick_callback (GTK_WIDGET (self), fit_when_sized, NULL, NULL);
}

void
skein_map_reveal (SkeinMap *self, SkeinLonLat position)
{
  SkeinView view = skein_map_get_view (self);

  if (!skein_box_contains (skein_view_get_box (&view, -FIT_MARGIN_PX / 2.0),
                           skein_view_project (&view, position)))
    skein_map_go_to (self, position, NAN);
}

void
skein_map_set_drawing (SkeinMap *self, gboolean drawing)
{
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), drawing ? "crosshair" : NULL);
}

void
skein_map_set_credit (SkeinMap *self, const char *name, const char *markup)
{
  GtkWidget *label = gtk_widget_get_first_child (self->credits);

  while (label != NULL && !g_str_equal (gtk_widget_get_name (label), name))
    label = gtk_widget_get_next_sibling (label);
  if (label == NULL)
    {
      label = g_object_new (GTK_TYPE_LABEL, "name", name, "halign", GTK_ALIGN_END, "wrap", TRUE,
                            "max-width-chars", MAX_CREDIT_CHARS, "xalign", 1.0, NULL);
      gtk_widget_add_css_class (label, "map-note");
      gtk_box_append (GTK_BOX (self->credits), label);
    }
  gtk_label_set_markup (GTK_LABEL (label), markup != NULL ? markup : "");
  gtk_widget_set_visible (label, markup != NULL);
}

GtkWidget *
skein_map_get_credits (SkeinMap *self)
{
  return self->credits;
}

static void
follow_units (ShumateScale *scale)
{
  shumate_scale_set_unit (scale, g_settings_get_boolean (skein_settings_get (), "use-feet")
                                     ? SHUMATE_UNIT_IMPERIAL
                                     : SHUMATE_UNIT_METRIC);
}

GtkWidget *
skein_map_new_scale (SkeinMap *self)
{
  ShumateScale *scale = shumate_scale_new (self->viewport);

  g_signal_connect_object (skein_settings_get (), "changed::use-feet", G_CALLBACK (follow_units),
                           scale, G_CONNECT_SWAPPED);
  follow_units (scale);
  gtk_widget_set_halign (GTK_WIDGET (scale), GTK_ALIGN_START);
  gtk_widget_set_can_target (GTK_WIDGET (scale), FALSE);
  return GTK_WIDGET (scale);
}
