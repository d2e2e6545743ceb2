/* The life cycle of a layer, which is counted atomically so that threads can share it. */

#include "model/skein-import-layer.h"

SkeinImportLayer *
skein_import_layer_new (void)
{
  return g_atomic_rc_box_new0 (SkeinImportLayer);
}

SkeinImportLayer *
skein_import_layer_copy (const SkeinImportLayer *layer)
{
  SkeinImportLayer *copy = g_atomic_rc_box_dup (sizeof *layer, (gpointer)layer);

  copy->id = g_strdup (layer->id);
  copy->source = g_strdup (layer->source);
  copy->imported = g_strdup (layer->imported);
  copy->extra = g_strdup (layer->extra);
  return copy;
}

static void
clear_layer (gpointer data)
{
  SkeinImportLayer *layer = data;

  g_free (layer->id);
  g_free (layer->source);
  g_free (layer->imported);
  g_free (layer->extra);
}

void
skein_import_layer_unref (SkeinImportLayer *layer)
{
  g_atomic_rc_box_release_full (layer, clear_layer);
}
