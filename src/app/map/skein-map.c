/* The map is a stack of widgets of one size: the built-in geography, libshumate's map with the
 * tiles, and the layers that a template adds. libshumate does the panning and zooming, and the
 * others follow its viewport.
 *
 * The pointer and the keys are in skein-map-input.c, and the tiles in skein-map-tiles.c. */

#include "app/map/skein-map-private.h"

#include "app/map/skein-base-layer.h"
#include "app/map/skein-grid-layer.h"
#include "app/map/skein-layer.h"
#include "app/map/skein-tile-source.h"
#include "app/settings/skein-settings.h"
#include "app/widgets/skein-params.h"

#include <adwaita.h>

#define FIT_MARGIN_PX 48
#define CARD_MARGIN_PX 24
#define FIT_MAX_ZOOM 17

enum
{
  PROP_0,
  PROP_TILE_CREDIT,
  PROP_TILE_PROBLEM,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinMap, skein_map, GTK_TYPE_WIDGET)

void
skein_map_set_tile_notes (SkeinMap *self, const char *credit, const char *problem)
{
  skein_set_text_property (self, properties[PROP_TILE_CREDIT], &self->tile_credit, credit);
  skein_set_text_property (self, properties[PROP_TILE_PROBLEM], &self->tile_problem, problem);
}

static void
on_view_changed (SkeinMap *self)
{
  /* A touch gesture can turn the viewport, but the layers keep north up. */
  if (shumate_viewport_get_rotation (self->viewport) != 0)
    shumate_viewport_set_rotation (self->viewport, 0);
  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (self)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (SKEIN_IS_LAYER (child))
      gtk_widget_queue_draw (child);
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

const SkeinItem *
skein_map_pick (SkeinMap *self, SkeinVec2 pixel)
{
  g_return_val_if_fail (SKEIN_IS_MAP (self), NULL);

  SkeinView view = skein_map_get_view (self);

  for (GtkWidget *child = gtk_widget_get_last_child (GTK_WIDGET (self)); child != NULL;
       child = gtk_widget_get_prev_sibling (child))
    {
      const SkeinItem *item =
          SKEIN_IS_LAYER (child) ? skein_layer_pick (SKEIN_LAYER (child), &view, pixel) : NULL;

      if (item != NULL)
        return item;
    }
  return NULL;
}

double
skein_map_get_zoom (SkeinMap *self)
{
  g_return_val_if_fail (SKEIN_IS_MAP (self), NAN);

  return shumate_viewport_get_zoom_level (self->viewport);
}

SkeinView
skein_map_get_view (SkeinMap *self)
{
  g_return_val_if_fail (SKEIN_IS_MAP (self), (SkeinView){ 0 });

  return skein_view_from_viewport (self->viewport, GTK_WIDGET (self));
}

void
skein_map_go_to (SkeinMap *self, SkeinLonLat centre, double zoom)
{
  g_return_if_fail (SKEIN_IS_MAP (self));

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
  g_return_if_fail (SKEIN_IS_MAP (self));

  skein_map_go_to (self, skein_mercator_invert (skein_map_get_view (self).centre),
                   skein_map_get_zoom (self) + levels);
}

static double
get_world_px (SkeinBox room, SkeinVec2 size)
{
  return skein_min (skein_max (room.high.x - room.low.x, 1) / skein_max (size.x, 1e-12),
                    skein_max (room.high.y - room.low.y, 1) / skein_max (size.y, 1e-12));
}

/* The cards that lie over the map are its later siblings. Takes those after @previous out of @room,
 * each on the side that lets @size be shown largest. */
static SkeinBox
avoid_cards (SkeinBox room, const SkeinView *view, GtkWidget *previous, SkeinVec2 size)
{
  GtkWidget *card = gtk_widget_get_next_sibling (previous);
  SkeinBox narrower = room, lower = room;
  GtkRequisition needs;

  if (card == NULL)
    return room;
  if (gtk_widget_get_halign (card) == GTK_ALIGN_CENTER)
    return avoid_cards (room, view, card, size);

  gtk_widget_get_preferred_size (card, NULL, &needs);
  if (gtk_widget_get_halign (card) == GTK_ALIGN_START)
    narrower.low.x = skein_max (room.low.x, needs.width + CARD_MARGIN_PX);
  else
    narrower.high.x = skein_min (room.high.x, view->width - needs.width - CARD_MARGIN_PX);
  if (gtk_widget_get_valign (card) == GTK_ALIGN_START)
    lower.low.y = skein_max (room.low.y, needs.height + CARD_MARGIN_PX);
  else
    lower.high.y = skein_min (room.high.y, view->height - needs.height - CARD_MARGIN_PX);
  narrower = avoid_cards (narrower, view, card, size);
  lower = avoid_cards (lower, view, card, size);
  return get_world_px (narrower, size) > get_world_px (lower, size) ? narrower : lower;
}

/* How far from the middle of @whole_px a stretch of @length_px must be to lie in the room. */
static double
get_shift_px (double from_px, double to_px, double length_px, double whole_px)
{
  double slack_px = skein_max (to_px - from_px - length_px, 0) / 2;
  double middle_px = (from_px + to_px - whole_px) / 2;

  return skein_clamp (0, middle_px - slack_px, middle_px + slack_px);
}

static void
fit (SkeinMap *self, SkeinBounds bounds)
{
  SkeinView view = skein_map_get_view (self);
  SkeinVec2 low = skein_mercator ((SkeinLonLat){ bounds.west, bounds.north });
  SkeinVec2 size = { skein_bounds_width_deg (bounds) / 360,
                     skein_mercator ((SkeinLonLat){ 0, bounds.south }).y - low.y };
  SkeinBox room =
      avoid_cards (skein_view_get_box (&view, -FIT_MARGIN_PX), &view, GTK_WIDGET (self), size);
  SkeinVec2 off_centre_px;
  double zoom, world_px;

  zoom = skein_clamp (floor (log2 (get_world_px (room, size) / SKEIN_TILE_PX) * 10) / 10,
                      SKEIN_MIN_ZOOM, FIT_MAX_ZOOM);
  world_px = SKEIN_TILE_PX * exp2 (zoom);
  off_centre_px =
      (SkeinVec2){ get_shift_px (room.low.x, room.high.x, size.x * world_px, view.width),
                   get_shift_px (room.low.y, room.high.y, size.y * world_px, view.height) };
  skein_map_go_to (self,
                   skein_mercator_invert (skein_vec2_step (skein_vec2_step (low, size, 0.5),
                                                           off_centre_px, -1 / world_px)),
                   zoom);
  self->fitted = skein_map_get_view (self);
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
  g_return_if_fail (SKEIN_IS_MAP (self));

  self->to_fit = bounds;
  if (gtk_widget_get_width (GTK_WIDGET (self)) > 0)
    fit (self, bounds);
  else if (self->fitter == 0)
    self->fitter = gtk_widget_add_tick_callback (GTK_WIDGET (self), fit_when_sized, NULL, NULL);
}

/* A tick comes before its frame's layout, so the new size is known at the next. */
static gboolean
fit_after_layout (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  SKEIN_MAP (widget)->fitter = gtk_widget_add_tick_callback (widget, fit_when_sized, NULL, NULL);
  return G_SOURCE_REMOVE;
}

void
skein_map_keep_fit (SkeinMap *self)
{
  g_return_if_fail (SKEIN_IS_MAP (self));

  SkeinView view = skein_map_get_view (self);

  if (self->fitter == 0 && !self->is_drawing && !self->input.grabbed
      && view.world_px == self->fitted.world_px
      && skein_vec2_distance (view.centre, self->fitted.centre) == 0)
    self->fitter = gtk_widget_add_tick_callback (GTK_WIDGET (self), fit_after_layout, NULL, NULL);
}

void
skein_map_reveal (SkeinMap *self, SkeinLonLat position)
{
  g_return_if_fail (SKEIN_IS_MAP (self));

  SkeinView view = skein_map_get_view (self);

  if (!skein_box_contains (skein_view_get_box (&view, -FIT_MARGIN_PX / 2.0),
                           skein_view_project (&view, position)))
    skein_map_go_to (self, position, NAN);
}

void
skein_map_set_drawing (SkeinMap *self, gboolean drawing)
{
  g_return_if_fail (SKEIN_IS_MAP (self));

  self->is_drawing = drawing;
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), drawing ? "crosshair" : NULL);
}

gboolean
skein_map_is_drawing (SkeinMap *self)
{
  g_return_val_if_fail (SKEIN_IS_MAP (self), FALSE);

  return self->is_drawing;
}

ShumateViewport *
skein_map_get_viewport (SkeinMap *self)
{
  g_return_val_if_fail (SKEIN_IS_MAP (self), NULL);

  return self->viewport;
}

/* By now the template has added all the layers. */
static void
skein_map_realize (GtkWidget *widget)
{
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (SKEIN_IS_LAYER (child))
      skein_layer_set_viewport (SKEIN_LAYER (child), SKEIN_MAP (widget)->viewport);

  GTK_WIDGET_CLASS (skein_map_parent_class)->realize (widget);
}

static void
skein_map_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  GTK_WIDGET_CLASS (skein_map_parent_class)->snapshot (widget, snapshot);
  skein_map_snapshot_crosshair (SKEIN_MAP (widget), snapshot);
}

static void
skein_map_constructed (GObject *object)
{
  SkeinMap *self = SKEIN_MAP (object);

  G_OBJECT_CLASS (skein_map_parent_class)->constructed (object);

  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::map-source",
                                  G_CALLBACK (skein_map_update_tiles), self);
  g_signal_group_connect_swapped (self->settings_signals, "changed::tile-url",
                                  G_CALLBACK (skein_map_update_tiles), self);
  g_signal_group_connect_swapped (self->settings_signals, "changed::mbtiles-file",
                                  G_CALLBACK (skein_map_update_tiles), self);
  g_signal_group_connect_swapped (self->settings_signals, "changed::tile-credit",
                                  G_CALLBACK (skein_map_update_tiles), self);
  g_signal_group_connect_swapped (self->settings_signals, "changed::offline",
                                  G_CALLBACK (skein_map_update_tiles), self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());

  self->style_signals = g_signal_group_new (ADW_TYPE_STYLE_MANAGER);
  g_signal_group_connect_swapped (self->style_signals, "notify::dark", G_CALLBACK (on_view_changed),
                                  self);
  g_signal_group_connect_swapped (self->style_signals, "notify::dark",
                                  G_CALLBACK (skein_map_update_tiles), self);
  g_signal_group_set_target (self->style_signals, adw_style_manager_get_default ());

  skein_map_update_tiles (self);
}

static void
skein_map_dispose (GObject *object)
{
  SkeinMap *self = SKEIN_MAP (object);

  while (gtk_widget_get_last_child (GTK_WIDGET (self)) != NULL)
    gtk_widget_unparent (gtk_widget_get_last_child (GTK_WIDGET (self)));
  g_clear_object (&self->settings_signals);
  g_clear_object (&self->style_signals);

  G_OBJECT_CLASS (skein_map_parent_class)->dispose (object);
}

static void
skein_map_finalize (GObject *object)
{
  SkeinMap *self = SKEIN_MAP (object);

  g_free (self->tile_credit);
  g_free (self->tile_problem);

  G_OBJECT_CLASS (skein_map_parent_class)->finalize (object);
}

static void
skein_map_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinMap *self = SKEIN_MAP (object);

  switch (id)
    {
    case PROP_TILE_CREDIT:
      g_value_set_string (value, self->tile_credit);
      break;
    case PROP_TILE_PROBLEM:
      g_value_set_string (value, self->tile_problem);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_map_class_init (SkeinMapClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_map_constructed;
  object_class->dispose = skein_map_dispose;
  object_class->finalize = skein_map_finalize;
  object_class->get_property = skein_map_get_property;

  properties[PROP_TILE_CREDIT] =
      g_param_spec_string ("tile-credit", NULL, NULL, NULL, SKEIN_PARAM_STATE);
  properties[PROP_TILE_PROBLEM] =
      g_param_spec_string ("tile-problem", NULL, NULL, NULL, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_signal_new ("view-changed", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("hovered", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_signal_new ("dragged", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_signal_new ("dropped", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  g_signal_new ("clicked", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, g_signal_accumulator_true_handled,
                NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
  g_signal_new ("grabbed", SKEIN_TYPE_MAP, G_SIGNAL_RUN_LAST, 0, g_signal_accumulator_true_handled,
                NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);

  widget_class->realize = skein_map_realize;
  widget_class->snapshot = skein_map_snapshot;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_css_name (widget_class, "skein-map");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);

  g_type_ensure (SHUMATE_TYPE_MAP);
  g_type_ensure (SKEIN_TYPE_BASE_LAYER);
  g_type_ensure (SKEIN_TYPE_GRID_LAYER);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-map.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinMap, slippy);
}

static void
skein_map_init (SkeinMap *self)
{
  /* Tiles come and go, so the viewport takes its measures from a source that shows nothing. */
  g_autoptr (ShumateMapSource) reference = skein_tile_source_new (SKEIN_TILES_NONE, "", FALSE);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->viewport = shumate_map_get_viewport (self->slippy);
  shumate_map_set_map_source (self->slippy, reference);
  shumate_viewport_set_min_zoom_level (self->viewport, SKEIN_MIN_ZOOM);
  shumate_viewport_set_max_zoom_level (self->viewport, SKEIN_MAX_ZOOM);
  g_signal_connect_object (self->viewport, "notify", G_CALLBACK (on_view_changed), self,
                           G_CONNECT_SWAPPED);
  take_over_clicks (self->slippy);
  skein_map_init_input (self);
}
