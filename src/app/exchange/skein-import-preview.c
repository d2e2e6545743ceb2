/* Draws what an import would add, dashed in the selection's colour. */

#include "app/exchange/skein-import-preview.h"

#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-map.h"
#include "app/map/skein-paint.h"
#include "app/widgets/skein-params.h"

#define DASH_PX 6

typedef struct
{
  GPtrArray *items;
  SkeinScenario *into;
  GHashTable *ports;
} Content;

struct _SkeinImportPreview
{
  SkeinLayer parent_instance;

  SkeinMap *map; /* weak */

  Content *content; /* lent by the picture; nullable */
};

enum
{
  PROP_0,
  PROP_MAP,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinImportPreview, skein_import_preview, SKEIN_TYPE_LAYER)

static void
clear_content (gpointer data)
{
  Content *content = data;

  g_hash_table_unref (content->ports);
  g_ptr_array_unref (content->items);
  skein_scenario_unref (content->into);
}

static void
draw_item (cairo_t *cr, const SkeinView *view, gconstpointer item, GHashTable *ports)
{
  SkeinItemKind kind = ((const SkeinItem *)item)->kind;
  g_autoptr (GArray) line = NULL;

  if (kind == SKEIN_ITEM_PORT)
    {
      SkeinVec2 at = skein_view_project (view, ((const SkeinPort *)item)->position);

      if (skein_box_contains (skein_view_get_box (view, 8), at))
        skein_paint_dot (cr, view, at, 5, SKEIN_INK_SELECTION);
      return;
    }
  if (kind == SKEIN_ITEM_ZONE)
    {
      skein_paint_trace_zone (cr, view, item);
      skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 0.1);
      cairo_fill_preserve (cr);
    }
  else
    {
      line = kind == SKEIN_ITEM_OPERATION
                 ? skein_paint_project_operation (view, item, ports)
                 : skein_paint_project_waypoints (view, ((const SkeinTraffic *)item)->waypoints);
      skein_paint_trace_line (cr, view, line);
    }
  skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 0.9);
  skein_paint_stroke (cr, 1.5, DASH_PX);
}

static void
draw (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const Content *content = data;

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  for (guint k = 0; k < content->items->len && !g_cancellable_is_cancelled (cancellable); k++)
    draw_item (cr, view, content->items->pdata[k], content->ports);
}

void
skein_import_preview_show (SkeinImportPreview *self, GPtrArray *items, const SkeinScenario *into)
{
  g_return_if_fail (SKEIN_IS_IMPORT_PREVIEW (self));

  self->content = items != NULL ? g_atomic_rc_box_new0 (Content) : NULL;
  if (items != NULL)
    *self->content = (Content){ g_ptr_array_ref (items), skein_scenario_ref (into),
                                skein_scenario_map_ids (into, SKEIN_ITEM_PORT) };
  for (guint k = 0; items != NULL && k < items->len; k++)
    if (((SkeinItem *)items->pdata[k])->kind == SKEIN_ITEM_PORT)
      g_hash_table_insert (self->content->ports, ((SkeinItem *)items->pdata[k])->id,
                           items->pdata[k]);
  skein_layer_set_content (SKEIN_LAYER (self), self->content);
}

void
skein_import_preview_reveal (SkeinImportPreview *self)
{
  g_return_if_fail (SKEIN_IS_IMPORT_PREVIEW (self));

  const Content *content = self->content;
  SkeinBounds all;

  if (content == NULL || content->items->len == 0)
    return;
  all = skein_item_get_bounds (content->items->pdata[0], content->ports);
  for (guint k = 1; k < content->items->len; k++)
    {
      SkeinBounds one = skein_item_get_bounds (content->items->pdata[k], content->ports);

      all = skein_bounds_add (skein_bounds_add (all, (SkeinLonLat){ one.west, one.south }),
                              (SkeinLonLat){ one.east, one.north });
    }
  skein_map_show_bounds (self->map, all);
}

static void
skein_import_preview_dispose (GObject *object)
{
  SkeinImportPreview *self = SKEIN_IMPORT_PREVIEW (object);

  g_clear_weak_pointer (&self->map);

  G_OBJECT_CLASS (skein_import_preview_parent_class)->dispose (object);
}

static void
skein_import_preview_set_property (GObject *object,
                                   guint id,
                                   const GValue *value,
                                   GParamSpec *pspec)
{
  SkeinImportPreview *self = SKEIN_IMPORT_PREVIEW (object);

  switch (id)
    {
    case PROP_MAP:
      g_set_weak_pointer (&self->map, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_import_preview_class_init (SkeinImportPreviewClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->dispose = skein_import_preview_dispose;
  object_class->set_property = skein_import_preview_set_property;
  layer_class->draw = draw;
  layer_class->clear_content = clear_content;

  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_import_preview_init (SkeinImportPreview *self)
{
}
