/* Small helpers for widgets, and the icons that stand for the kinds of item. */

#include "app/widgets/skein-widgets.h"

void
skein_set_accessible_name (gpointer widget, const char *name)
{
  g_return_if_fail (name != NULL);

  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void
skein_name_controls (GtkWidget *root)
{
  const char *tooltip = gtk_widget_get_tooltip_text (root);
  GtkWidget *child = gtk_widget_get_first_child (root);
  gboolean has_words = GTK_IS_BUTTON (root) && gtk_button_get_label (GTK_BUTTON (root)) != NULL;

  if (tooltip != NULL && !has_words)
    skein_set_accessible_name (root, tooltip);
  /* What takes the focus in these is a toggle button inside. */
  if (tooltip != NULL && (GTK_IS_MENU_BUTTON (root) || GTK_IS_DROP_DOWN (root)))
    skein_set_accessible_name (child, tooltip);
  for (; child != NULL; child = gtk_widget_get_next_sibling (child))
    skein_name_controls (child);
}

static void
on_menu_closed (GtkWidget *menu)
{
  GtkRoot *root = gtk_widget_get_root (menu);
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;

  if (focus != NULL && gtk_widget_is_ancestor (focus, menu))
    gtk_widget_grab_focus (gtk_widget_get_parent (menu));
}

void
skein_menu_return_focus (GtkPopover *menu)
{
  g_signal_connect_after (menu, "closed", G_CALLBACK (on_menu_closed), NULL);
}

void
skein_present_question (GtkWindow *dialog)
{
  gtk_window_present (dialog);
  gtk_window_set_focus (dialog, gtk_window_get_default_widget (dialog));
}

GtkWidget *
skein_paragraph_new (const char *text, const char *style)
{
  g_return_val_if_fail (text != NULL, NULL);

  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

void
skein_box_clear (GtkWidget *box)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (box)) != NULL)
    {
      if (GTK_IS_LIST_BOX (box))
        gtk_list_box_remove (GTK_LIST_BOX (box), child);
      else if (GTK_IS_FLOW_BOX (box))
        gtk_flow_box_remove (GTK_FLOW_BOX (box), child);
      else
        gtk_box_remove (GTK_BOX (box), child);
    }
}

void
skein_set_css_class (gpointer widget, const char *style, gboolean wanted)
{
  if (wanted)
    gtk_widget_add_css_class (widget, style);
  else
    gtk_widget_remove_css_class (widget, style);
}

const char *
skein_item_kind_get_icon (SkeinItemKind kind)
{
  static const char *const icons[] = {
    [SKEIN_ITEM_PORT] = "skein-port-symbolic",
    [SKEIN_ITEM_ZONE] = "skein-polygon-symbolic",
    [SKEIN_ITEM_OPERATION] = "skein-operation-symbolic",
    [SKEIN_ITEM_TRAFFIC] = "skein-traffic-symbolic",
  };

  return icons[kind];
}

const char *
skein_item_kind_get_style (SkeinItemKind kind)
{
  static const char *const styles[] = {
    [SKEIN_ITEM_PORT] = "port",
    [SKEIN_ITEM_ZONE] = "zone",
    [SKEIN_ITEM_OPERATION] = "operation",
    [SKEIN_ITEM_TRAFFIC] = "traffic",
  };

  return styles[kind];
}
