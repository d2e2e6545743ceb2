/* What the newest window shows: its widgets by their words, their accessible names, and its pixels.
 */

#include "skein-ui-private.h"

static gboolean
says (const char *said, const char *text)
{
  return said != NULL
         && (g_str_has_suffix (text, "*") ? strncmp (said, text, strlen (text) - 1) == 0
                                          : g_str_equal (said, text));
}

/* A widget name wins, since a field is named after the label beside it. */
static GtkWidget *
search (GtkWidget *widget, const char *text, gboolean by_name)
{
  GtkWidget *found = NULL;

  if (widget == NULL || !gtk_widget_get_mapped (widget))
    return NULL;
  if (by_name
          ? says (gtk_widget_get_name (widget), text)
          : says (gtk_widget_get_tooltip_text (widget), text)
                || (GTK_IS_LABEL (widget) && says (gtk_label_get_text (GTK_LABEL (widget)), text)))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = search (child, text, by_name);
  return found;
}

GtkWidget *
skein_ui_lookup (const char *text)
{
  GtkWidget *found = search (skein_ui_get_top (), text, TRUE);

  return found != NULL ? found : search (skein_ui_get_top (), text, FALSE);
}

GtkWidget *
skein_ui_find (const char *text)
{
  for (gint64 since_us = g_get_monotonic_time ();
       skein_ui_lookup (text) == NULL || gtk_widget_get_width (skein_ui_lookup (text)) == 0;)
    skein_ui_keep_waiting (since_us, text, "skein_ui_find");
  return skein_ui_lookup (text);
}

const char *
skein_ui_read_label (const char *name)
{
  return gtk_label_get_text (GTK_LABEL (skein_ui_find (name)));
}

static gboolean
shows_words (GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget))
    return gtk_label_get_text (GTK_LABEL (widget))[0] != '\0';
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child) && shows_words (child))
      return TRUE;
  return FALSE;
}

static void
assert_named (GtkWidget *widget)
{
  gboolean is_button = GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget);
  gboolean is_field = GTK_IS_ENTRY (widget) || GTK_IS_SEARCH_ENTRY (widget)
                      || GTK_IS_SPIN_BUTTON (widget) || GTK_IS_SWITCH (widget)
                      || GTK_IS_DROP_DOWN (widget) || GTK_IS_SCALE (widget);

  /* Newer GTK falls back on the tooltip, and libadwaita's own buttons rely on that. */
  gboolean is_named_by_tooltip =
      GTK_CHECK_VERSION (4, 12, 0) && gtk_widget_get_has_tooltip (widget);

  if (!gtk_widget_get_mapped (widget))
    return;
  if ((is_field || (is_button && !shows_words (widget))) && !is_named_by_tooltip
      && !gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL)
      && !gtk_test_accessible_has_relation (GTK_ACCESSIBLE (widget),
                                            GTK_ACCESSIBLE_RELATION_LABELLED_BY))
    g_error ("A %s in a %s has no accessible name", G_OBJECT_TYPE_NAME (widget),
             G_OBJECT_TYPE_NAME (gtk_widget_get_parent (widget)));
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && !is_field;
       child = gtk_widget_get_next_sibling (child))
    assert_named (child);
}

void
skein_ui_assert_named (void)
{
  assert_named (skein_ui_get_top ());
}

/* NULL if it has not been drawn yet. */
static GdkTexture *
render (GtkWidget *widget, const graphene_rect_t *area)
{
  g_autoptr (GdkPaintable) paintable = gtk_widget_paintable_new (widget);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) node = NULL;

  gdk_paintable_snapshot (paintable, snapshot, gdk_paintable_get_intrinsic_width (paintable),
                          gdk_paintable_get_intrinsic_height (paintable));
  node = gtk_snapshot_free_to_node (snapshot);
  return node != NULL ? gsk_renderer_render_texture (
             gtk_native_get_renderer (gtk_widget_get_native (widget)), node, area)
                      : NULL;
}

guint32
skein_ui_get_pixel (SkeinVec2 pixel)
{
  g_autoptr (GdkTexture) texture = render (
      GTK_WIDGET (skein_ui_map ()), &GRAPHENE_RECT_INIT (round (pixel.x), round (pixel.y), 1, 1));
  guint32 colour = 0;

  if (texture != NULL)
    gdk_texture_download (texture, (guchar *)&colour, sizeof colour);
  return colour;
}

void
skein_ui_screenshot (const char *name)
{
  const char *folder = g_getenv ("SKEIN_SCREENSHOTS");
  g_autofree char *path = NULL;
  g_autoptr (GdkTexture) texture = NULL;

  if (folder == NULL)
    return;
  skein_ui_spin (500);
  texture = render (skein_ui_get_top (), NULL);
  path = g_strdup_printf ("%s/%s.png", folder, name);
  gdk_texture_save_to_png (texture, path);
}
