/* Draws a copy of the event on a worker. Its zones are hatched, as no real one is. */

#include "app/what-if/skein-what-if-layer.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-paint.h"
#include "app/what-if/skein-what-if.h"
#include "app/widgets/skein-params.h"

#define HATCH_PX 9

typedef struct
{
  SkeinEvent *event;
  SkeinScenario *scenario;
} Content;

struct _SkeinWhatIfLayer
{
  SkeinLayer parent_instance;

  SkeinWhatIf *what_if;
  GSignalGroup *what_if_signals;
};

enum
{
  PROP_0,
  PROP_WHAT_IF,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinWhatIfLayer, skein_what_if_layer, SKEIN_TYPE_LAYER)

static void
draw_zone (cairo_t *cr, const SkeinView *view, const SkeinZone *zone)
{
  skein_paint_set_ink (cr, view, SKEIN_INK_ZONE, 0.12);
  skein_paint_trace_zone (cr, view, zone);
  cairo_fill_preserve (cr);
  cairo_save (cr);
  cairo_clip (cr);
  for (int x = 0; x < view->width + view->height; x += HATCH_PX)
    {
      cairo_move_to (cr, x, 0);
      cairo_rel_line_to (cr, -view->height, view->height);
    }
  skein_paint_set_ink (cr, view, SKEIN_INK_ZONE, 0.45);
  skein_paint_stroke (cr, 1, 0);
  cairo_restore (cr);
  skein_paint_trace_zone (cr, view, zone);
  skein_paint_set_ink (cr, view, SKEIN_INK_ZONE, 1);
  skein_paint_stroke (cr, 2.5, 0);
}

static void
draw_line (cairo_t *cr, const SkeinView *view, GArray *pixels, SkeinInk ink)
{
  skein_paint_trace_line (cr, view, pixels);
  skein_paint_set_ink (cr, view, ink, 1);
  skein_paint_stroke (cr, 3, 8);
  skein_paint_dot (cr, view, g_array_index (pixels, SkeinVec2, 0), 4.5, ink);
  g_array_unref (pixels);
}

static gboolean
knows_place (GHashTable *ports, const SkeinPlace *place)
{
  return place->port == NULL || g_hash_table_contains (ports, place->port);
}

static void
draw_event (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const Content *content = data;

  GPtrArray *const *items = content->event->items;
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (content->scenario, SKEIN_ITEM_PORT);

  for (guint k = 0; k < items[SKEIN_ITEM_ZONE]->len && !g_cancellable_is_cancelled (cancellable);
       k++)
    draw_zone (cr, view, items[SKEIN_ITEM_ZONE]->pdata[k]);
  for (guint k = 0; k < items[SKEIN_ITEM_TRAFFIC]->len; k++)
    {
      const SkeinTraffic *traffic = items[SKEIN_ITEM_TRAFFIC]->pdata[k];

      skein_paint_traffic_buffer (cr, view, traffic);
      draw_line (cr, view, skein_paint_project_waypoints (view, traffic->waypoints),
                 SKEIN_INK_TRAFFIC);
    }
  for (guint k = 0; k < items[SKEIN_ITEM_PORT]->len; k++)
    {
      SkeinPort *port = items[SKEIN_ITEM_PORT]->pdata[k];
      SkeinVec2 at = skein_view_project (view, port->position);

      g_hash_table_insert (ports, port->item.id, port);
      skein_paint_dot (cr, view, at, 8, SKEIN_INK_PORT);
      skein_paint_dot (cr, view, at, 3, SKEIN_INK_PORT);
      skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y + 19 }, skein_item_get_title (port),
                         SKEIN_INK_PORT, NULL);
    }
  for (guint k = 0; k < items[SKEIN_ITEM_OPERATION]->len; k++)
    {
      const SkeinOperation *operation = items[SKEIN_ITEM_OPERATION]->pdata[k];

      if (knows_place (ports, &operation->start) && knows_place (ports, &operation->goal))
        draw_line (cr, view, skein_paint_project_operation (view, operation, ports),
                   SKEIN_INK_TEXT);
    }
}

static void
clear_content (gpointer content)
{
  skein_event_free (((Content *)content)->event);
  skein_scenario_unref (((Content *)content)->scenario);
}

static void
update (SkeinWhatIfLayer *self)
{
  SkeinWhatIf *what_if = self->what_if;
  Content *content = NULL;

  if (!skein_what_if_is_empty (what_if))
    {
      content = g_atomic_rc_box_new0 (Content);
      *content = (Content){ skein_event_copy (what_if->event),
                            skein_scenario_ref (
                                skein_workspace_get_scenario (what_if->review->workspace)) };
    }
  skein_layer_set_content (SKEIN_LAYER (self), content);
}

static void
skein_what_if_layer_constructed (GObject *object)
{
  SkeinWhatIfLayer *self = SKEIN_WHAT_IF_LAYER (object);

  G_OBJECT_CLASS (skein_what_if_layer_parent_class)->constructed (object);

  self->what_if_signals = g_signal_group_new (SKEIN_TYPE_WHAT_IF);
  g_signal_group_connect_swapped (self->what_if_signals, "items-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->what_if_signals, self->what_if);
}

static void
skein_what_if_layer_dispose (GObject *object)
{
  SkeinWhatIfLayer *self = SKEIN_WHAT_IF_LAYER (object);

  g_clear_object (&self->what_if_signals);
  g_clear_object (&self->what_if);

  G_OBJECT_CLASS (skein_what_if_layer_parent_class)->dispose (object);
}

static void
skein_what_if_layer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinWhatIfLayer *self = SKEIN_WHAT_IF_LAYER (object);

  switch (id)
    {
    case PROP_WHAT_IF:
      self->what_if = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_what_if_layer_class_init (SkeinWhatIfLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_what_if_layer_constructed;
  object_class->dispose = skein_what_if_layer_dispose;
  object_class->set_property = skein_what_if_layer_set_property;
  layer_class->draw = draw_event;
  layer_class->clear_content = clear_content;

  properties[PROP_WHAT_IF] =
      g_param_spec_object ("what-if", NULL, NULL, SKEIN_TYPE_WHAT_IF, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_what_if_layer_init (SkeinWhatIfLayer *self)
{
}
