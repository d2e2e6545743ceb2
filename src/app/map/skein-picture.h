/* A drawing that is too slow for every frame. It is drawn on a worker thread, and the last result
 * is moved and stretched with the map until the next is ready. */

#pragma once

#include "app/map/skein-view.h"

#include <gtk/gtk.h>

#define SKEIN_TYPE_PICTURE (skein_picture_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPicture, skein_picture, SKEIN, PICTURE, GObject)

/* On a worker thread; one call at a time for each picture. @cr draws on a clear ARGB32 image
 * surface with the screen's device scale. @view reaches a little beyond the map's own. */
typedef void (*SkeinPictureFunc) (gpointer content,
                                  cairo_t *cr,
                                  const SkeinView *view,
                                  GCancellable *cancellable);

/* @layer is redrawn when a result is ready. @clear_content is nullable. */
SkeinPicture *
skein_picture_new (GtkWidget *layer, SkeinPictureFunc draw, GDestroyNotify clear_content);
/* Takes @content, made by g_atomic_rc_box_new0(), which the main thread must not change from now
 * on. The old drawing stays until the new one is ready; NULL removes it at once. */
void skein_picture_set_content (SkeinPicture *self, gpointer content);
/* Call from the layer's snapshot function. */
void skein_picture_snapshot (SkeinPicture *self, GtkSnapshot *snapshot, const SkeinView *view);

/* Whether any picture is being drawn, or about to be. */
gboolean skein_picture_any_pending (void);
/* Takes the reference to an ARGB32 image surface. */
GdkTexture *skein_texture_from_surface (cairo_surface_t *surface);
