/* Keeps the scenario's own items on the map, and picks them. The ground layer is drawn again when a
 * zone opens or closes at the playhead, and not for every move of it. */

#include "app/editor/skein-item-layer.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-item-paint.h"
#include "app/editor/skein-item-pick.h"
#include "app/widgets/skein-params.h"

typedef struct
{
  SkeinScenario *scenario;
  GByteArray *zone_states;
  gboolean above_routes;
} Content;

struct _SkeinItemLayer
{
  SkeinLayer parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;

  gboolean above_routes;
  const GByteArray *zone_states; /* lent by the picture's content */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_ABOVE_ROUTES,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinItemLayer, skein_item_layer, SKEIN_TYPE_LAYER)

static SkeinZoneState
get_zone_state (const SkeinZone *zone, double time_s)
{
  if (zone->ignored)
    return SKEIN_ZONE_LIFTED;
  if (zone->active == NULL || skein_zone_is_active (zone, time_s))
    return SKEIN_ZONE_ACTIVE;
  for (guint k = 0; k < zone->active->len; k++)
    if (isnan (time_s) || g_array_index (zone->active, SkeinSpan, k).from > time_s)
      return SKEIN_ZONE_TIMED;
  return SKEIN_ZONE_LIFTED;
}

static GByteArray *
list_zone_states (const SkeinItemLayer *self)
{
  const GPtrArray *zones = skein_workspace_get_shown (self->workspace)->zones;
  GByteArray *states = g_byte_array_set_size (g_byte_array_new (), zones->len);

  for (guint k = 0; k < states->len; k++)
    states->data[k] =
        get_zone_state (zones->pdata[k], skein_workspace_get_playhead_s (self->workspace));
  return states;
}

static void
clear_content (gpointer data)
{
  Content *content = data;

  skein_scenario_unref (content->scenario);
  g_byte_array_unref (content->zone_states);
}

static void
draw_items (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const Content *content = data;

  if (content->above_routes)
    skein_paint_ports (cr, view, content->scenario);
  else
    skein_paint_ground (cr, view, content->scenario, content->zone_states, cancellable);
}

static void
update (SkeinItemLayer *self)
{
  Content *content = g_atomic_rc_box_new0 (Content);

  content->scenario = skein_scenario_ref (skein_workspace_get_shown (self->workspace));
  content->zone_states = list_zone_states (self);
  content->above_routes = self->above_routes;
  self->zone_states = content->zone_states;
  skein_layer_set_content (SKEIN_LAYER (self), content);
}

static void
on_playhead_changed (SkeinItemLayer *self)
{
  g_autoptr (GByteArray) states = NULL;

  if (self->above_routes)
    return;
  states = list_zone_states (self);
  if (states->len > 0 && memcmp (states->data, self->zone_states->data, states->len) != 0)
    update (self);
}

static const SkeinItem *
pick_item (SkeinLayer *layer, const SkeinView *view, SkeinVec2 pixel)
{
  SkeinItemLayer *self = SKEIN_ITEM_LAYER (layer);
  const SkeinScenario *shown = skein_workspace_get_shown (self->workspace);

  return self->above_routes ? skein_pick_points (shown, view, pixel)
                            : skein_pick_ground (shown, view, pixel);
}

static void
skein_item_layer_constructed (GObject *object)
{
  SkeinItemLayer *self = SKEIN_ITEM_LAYER (object);

  G_OBJECT_CLASS (skein_item_layer_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_connect_swapped (self->workspace_signals, "earlier-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_connect_swapped (self->workspace_signals, "playhead-changed",
                                  G_CALLBACK (on_playhead_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_item_layer_dispose (GObject *object)
{
  SkeinItemLayer *self = SKEIN_ITEM_LAYER (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_item_layer_parent_class)->dispose (object);
}

static void
skein_item_layer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinItemLayer *self = SKEIN_ITEM_LAYER (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_ABOVE_ROUTES:
      self->above_routes = g_value_get_boolean (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_item_layer_class_init (SkeinItemLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_item_layer_constructed;
  object_class->dispose = skein_item_layer_dispose;
  object_class->set_property = skein_item_layer_set_property;
  layer_class->pick = pick_item;
  layer_class->draw = draw_items;
  layer_class->clear_content = clear_content;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_ABOVE_ROUTES] =
      g_param_spec_boolean ("above-routes", NULL, NULL, FALSE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_item_layer_init (SkeinItemLayer *self)
{
}
