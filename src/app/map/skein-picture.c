/* Draws in the background. A frame shows the last drawing, moved or stretched to where it now lies,
 * and asks for another if that no longer covers the view. Drawings reach beyond the view, so that a
 * short pan needs none. */

#include "app/map/skein-picture.h"

#define MARGIN_PX 128
#define REDRAW_AFTER_MS 80
#define MAX_STRETCH 32
#define PATCH_PX 128

/* GTK's software renderer converts all of a texture on every frame. So a drawing is cut into
 * patches, and those that are clear, of one colour or out of sight cost next to nothing. */
typedef struct
{
  graphene_rect_t area;
  GdkTexture *texture; /* NULL if it is all @colour */
  GdkRGBA colour;
} Patch;

typedef struct
{
  cairo_surface_t *surface;
  GArray *patches;
} Result;

struct _SkeinPicture
{
  GObject parent_instance;
  GtkWidget *layer; /* weak */
  SkeinPictureFunc draw;
  GDestroyNotify clear_content;
  gpointer content;
  gboolean content_is_new;

  SkeinView wanted, drawn;
  Result *result;
  GCancellable *drawing; /* while a worker draws */
  guint timer;
};

typedef struct
{
  SkeinPictureFunc draw;
  GDestroyNotify clear_content;
  gpointer content;
  SkeinView view;
  int scale;
  GWeakRef picture;
} Request;

G_DEFINE_FINAL_TYPE (SkeinPicture, skein_picture, G_TYPE_OBJECT)

static guint n_pending;

static void
clear_patch (gpointer patch)
{
  g_clear_object (&((Patch *)patch)->texture);
}

static void
free_result (gpointer data)
{
  Result *result = data;

  g_array_unref (result->patches);
  cairo_surface_destroy (result->surface);
  g_free (result);
}

static void
stop_timer (SkeinPicture *self)
{
  if (self->timer != 0)
    n_pending--;
  g_clear_handle_id (&self->timer, g_source_remove);
}

static void
skein_picture_finalize (GObject *object)
{
  SkeinPicture *self = SKEIN_PICTURE (object);

  g_clear_weak_pointer (&self->layer);
  skein_picture_set_content (self, NULL);
  g_clear_object (&self->drawing);
  G_OBJECT_CLASS (skein_picture_parent_class)->finalize (object);
}

static void
skein_picture_class_init (SkeinPictureClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_picture_finalize;
}

static void
skein_picture_init (SkeinPicture *self)
{
}

SkeinPicture *
skein_picture_new (GtkWidget *layer, SkeinPictureFunc draw, GDestroyNotify clear_content)
{
  SkeinPicture *self = g_object_new (SKEIN_TYPE_PICTURE, NULL);

  g_set_weak_pointer (&self->layer, layer);
  self->draw = draw;
  self->clear_content = clear_content;
  return self;
}

void
skein_picture_set_content (SkeinPicture *self, gpointer content)
{
  g_return_if_fail (SKEIN_IS_PICTURE (self));

  if (self->content != NULL)
    g_atomic_rc_box_release_full (self->content, self->clear_content);
  self->content = content;
  self->content_is_new = TRUE;
  if (content == NULL)
    {
      g_cancellable_cancel (self->drawing);
      g_clear_pointer (&self->result, free_result);
      stop_timer (self);
    }
  if (self->layer != NULL)
    gtk_widget_queue_draw (self->layer);
}

static guint32 *
get_row (cairo_surface_t *surface, cairo_rectangle_int_t part, int row)
{
  guchar *start = cairo_image_surface_get_data (surface)
                  + (gsize)(part.y + row) * cairo_image_surface_get_stride (surface);

  return (guint32 *)(gpointer)start + part.x;
}

/* It shares the surface's memory, and takes a reference to it. */
static GdkTexture *
new_texture (cairo_surface_t *surface, cairo_rectangle_int_t part)
{
  gsize stride = cairo_image_surface_get_stride (surface);
  g_autoptr (GBytes) bytes = g_bytes_new_with_free_func (
      get_row (surface, part, 0), (part.height - 1) * stride + part.width * sizeof (guint32),
      (GDestroyNotify)cairo_surface_destroy, cairo_surface_reference (surface));

  return gdk_memory_texture_new (part.width, part.height, GDK_MEMORY_DEFAULT, bytes, stride);
}

GdkTexture *
skein_texture_from_surface (cairo_surface_t *surface)
{
  GdkTexture *texture;

  cairo_surface_flush (surface);
  texture =
      new_texture (surface, (cairo_rectangle_int_t){ 0, 0, cairo_image_surface_get_width (surface),
                                                     cairo_image_surface_get_height (surface) });
  cairo_surface_destroy (surface);
  return texture;
}

static gboolean
is_uniform (cairo_surface_t *surface, cairo_rectangle_int_t part)
{
  const guint32 *first = get_row (surface, part, 0);

  for (int row = 1; row < part.height; row++)
    if (memcmp (first, get_row (surface, part, row), part.width * sizeof *first) != 0)
      return FALSE;
  return memcmp (first, first + 1, (part.width - 1) * sizeof *first) == 0;
}

static void
add_patch (Result *result, int x, int y, const Request *request)
{
  int width = MIN (PATCH_PX, request->view.width - x),
      height = MIN (PATCH_PX, request->view.height - y);
  cairo_rectangle_int_t part = { x * request->scale, y * request->scale, width * request->scale,
                                 height * request->scale };
  guint32 pixel = *get_row (result->surface, part, 0);
  float alpha = pixel >> 24;
  Patch patch = { GRAPHENE_RECT_INIT (x, y, width, height) };

  if (!is_uniform (result->surface, part))
    patch.texture = new_texture (result->surface, part);
  else if (alpha > 0)
    patch.colour = (GdkRGBA){ (pixel >> 16 & 255) / alpha, (pixel >> 8 & 255) / alpha,
                              (pixel & 255) / alpha, alpha / 255 };
  else
    return;
  g_array_append_val (result->patches, patch);
}

static Result *
cut_up (cairo_surface_t *surface, const Request *request)
{
  Result *result = g_new (Result, 1);

  *result = (Result){ surface, g_array_new (FALSE, FALSE, sizeof (Patch)) };
  g_array_set_clear_func (result->patches, clear_patch);
  cairo_surface_flush (surface);
  if (cairo_image_surface_get_data (surface) == NULL)
    return result;
  for (int y = 0; y < request->view.height; y += PATCH_PX)
    for (int x = 0; x < request->view.width; x += PATCH_PX)
      add_patch (result, x, y, request);
  return result;
}

static void
draw_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Request *request = data;
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, request->view.width * request->scale,
                                  request->view.height * request->scale);
  cairo_t *cr;

  cairo_surface_set_device_scale (surface, request->scale, request->scale);
  cr = cairo_create (surface);
  request->draw (request->content, cr, &request->view, cancellable);
  cairo_destroy (cr);
  g_task_return_pointer (task, cut_up (surface, request), free_result);
}

static void
on_drawn (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autofree Request *request = data;
  g_autoptr (SkeinPicture) self = g_weak_ref_get (&request->picture);
  /* NULL if cancelled, as it is when the picture goes. */
  Result *drawn = g_task_propagate_pointer (G_TASK (result), NULL);

  n_pending--;
  g_weak_ref_clear (&request->picture);
  g_atomic_rc_box_release_full (request->content, request->clear_content);
  if (self == NULL)
    return;
  g_clear_object (&self->drawing);
  if (drawn != NULL)
    {
      g_clear_pointer (&self->result, free_result);
      self->result = drawn;
      self->drawn = request->view;
    }
  if (self->layer != NULL)
    gtk_widget_queue_draw (self->layer);
}

static void
start_drawing (SkeinPicture *self)
{
  g_autoptr (GTask) task = NULL;
  Request *request;

  stop_timer (self);
  if (self->layer == NULL)
    return;
  request = g_new (Request, 1);
  *request = (Request){ self->draw, self->clear_content, g_atomic_rc_box_acquire (self->content),
                        self->wanted, gtk_widget_get_scale_factor (self->layer) };
  request->view.width += 2 * MARGIN_PX;
  request->view.height += 2 * MARGIN_PX;
  g_weak_ref_init (&request->picture, self);
  self->content_is_new = FALSE;
  self->drawing = g_cancellable_new ();
  n_pending++;
  task = g_task_new (NULL, self->drawing, on_drawn, request);
  g_task_set_task_data (task, request, NULL);
  g_task_run_in_thread (task, draw_in_thread);
}

static gboolean
on_redraw_due (gpointer self)
{
  start_drawing (self);
  return G_SOURCE_REMOVE;
}

/* Where the last drawing lies in @view. */
static graphene_rect_t
find_place (SkeinPicture *self, const SkeinView *view)
{
  double stretch = view->world_px / self->drawn.world_px;
  SkeinVec2 centre = skein_view_place (view, self->drawn.centre);
  double width = self->drawn.width * stretch, height = self->drawn.height * stretch;

  /* On whole pixels, a drawing that has only moved is copied, not resampled. */
  return GRAPHENE_RECT_INIT (round (centre.x - width / 2), round (centre.y - height / 2), width,
                             height);
}

static void
show_stretched (SkeinPicture *self,
                GtkSnapshot *snapshot,
                const graphene_rect_t *place,
                const graphene_rect_t *whole)
{
  double stretch = place->size.width / self->drawn.width;
  cairo_t *cr;

  if (stretch > MAX_STRETCH || stretch < 1.0 / MAX_STRETCH)
    return;
  /* GTK's software renderer shrinks a texture with a filter that takes many frames' time. */
  cr = gtk_snapshot_append_cairo (snapshot, whole);
  cairo_translate (cr, place->origin.x, place->origin.y);
  cairo_scale (cr, stretch, stretch);
  cairo_set_source_surface (cr, self->result->surface, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_FAST);
  cairo_paint (cr);
  cairo_destroy (cr);
}

static void
show_patches (SkeinPicture *self,
              GtkSnapshot *snapshot,
              const graphene_rect_t *place,
              const graphene_rect_t *whole)
{
  for (guint k = 0; k < self->result->patches->len; k++)
    {
      const Patch *patch = &g_array_index (self->result->patches, Patch, k);
      graphene_rect_t area;

      graphene_rect_offset_r (&patch->area, place->origin.x, place->origin.y, &area);
      if (!graphene_rect_intersection (&area, whole, NULL))
        continue;
      if (patch->texture != NULL)
        gtk_snapshot_append_texture (snapshot, patch->texture, &area);
      else
        gtk_snapshot_append_color (snapshot, &patch->colour, &area);
    }
}

void
skein_picture_snapshot (SkeinPicture *self, GtkSnapshot *snapshot, const SkeinView *view)
{
  g_return_if_fail (SKEIN_IS_PICTURE (self));

  graphene_rect_t whole = GRAPHENE_RECT_INIT (0, 0, view->width, view->height);
  gboolean fits = FALSE;

  if (self->content == NULL)
    return;
  if (self->result != NULL)
    {
      graphene_rect_t place = find_place (self, view);

      fits = self->drawn.world_px == view->world_px;
      if (!fits)
        show_stretched (self, snapshot, &place, &whole);
      else
        show_patches (self, snapshot, &place, &whole);
      fits = fits && graphene_rect_contains_rect (&place, &whole) && self->drawn.dark == view->dark;
    }
  self->wanted = *view;
  if (self->drawing != NULL)
    return;
  if (self->content_is_new || self->result == NULL)
    start_drawing (self);
  else if (!fits && self->timer == 0)
    {
      self->timer = g_timeout_add (REDRAW_AFTER_MS, on_redraw_due, self);
      n_pending++;
    }
}

gboolean
skein_picture_any_pending (void)
{
  return n_pending > 0;
}
