/* The content of a row in any of the window's lists. Lists recycle their rows, so one function sets
 * all that a row shows. */

#include "app/widgets/skein-list-row.h"

#define CHOICE_WIDTH_CHARS 60

struct _SkeinListRow
{
  GtkBox parent_instance;

  /* From the template. */
  GtkWidget *icon;
  GtkLabel *title;
  GtkLabel *detail;
};

G_DEFINE_FINAL_TYPE (SkeinListRow, skein_list_row, GTK_TYPE_BOX)

static void
keep_to_one_line (GtkLabel *label)
{
  gtk_label_set_wrap (label, FALSE);
  gtk_label_set_single_line_mode (label, TRUE);
  gtk_label_set_ellipsize (label, PANGO_ELLIPSIZE_END);
}

GtkWidget *
skein_list_row_new (gboolean wrap)
{
  SkeinListRow *self = g_object_new (SKEIN_TYPE_LIST_ROW, NULL);

  if (!wrap)
    {
      keep_to_one_line (self->title);
      keep_to_one_line (self->detail);
    }
  return GTK_WIDGET (self);
}

GtkWidget *
skein_list_row_new_choice (const char *title, const char *detail)
{
  g_return_val_if_fail (title != NULL, NULL);

  SkeinListRow *self = g_object_new (SKEIN_TYPE_LIST_ROW, NULL);

  gtk_widget_set_visible (self->icon, FALSE);
  gtk_label_set_max_width_chars (self->detail, CHOICE_WIDTH_CHARS);
  skein_list_row_set (self, NULL, NULL, title, detail);
  return GTK_WIDGET (self);
}

void
skein_list_row_set (SkeinListRow *self,
                    const char *icon,
                    const char *icon_style,
                    const char *title,
                    const char *detail)
{
  g_return_if_fail (SKEIN_IS_LIST_ROW (self));
  g_return_if_fail (title != NULL);

  GtkWidget *parent = gtk_widget_get_parent (GTK_WIDGET (self));

  /* Lists refresh all their rows after an edit, and these two would each be laid out again. */
  if (g_strcmp0 (icon, gtk_image_get_icon_name (GTK_IMAGE (self->icon))) != 0)
    gtk_image_set_from_icon_name (GTK_IMAGE (self->icon), icon);
  if (icon_style == NULL || !gtk_widget_has_css_class (self->icon, icon_style))
    gtk_widget_set_css_classes (self->icon, (const char *[]){ icon_style, NULL });

  gtk_label_set_text (self->title, title);
  gtk_label_set_text (self->detail, detail != NULL ? detail : "");
  gtk_widget_set_visible (GTK_WIDGET (self->detail), detail != NULL);
  if (parent != NULL)
    gtk_accessible_update_property (GTK_ACCESSIBLE (parent), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                    GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                    gtk_label_get_text (self->detail), -1);
}

void
skein_list_row_set_extra (SkeinListRow *self, GtkWidget *widget)
{
  g_return_if_fail (SKEIN_IS_LIST_ROW (self));

  gtk_box_append (GTK_BOX (gtk_widget_get_parent (GTK_WIDGET (self->detail))), widget);
}

GtkWidget *
skein_list_row_get_extra (SkeinListRow *self)
{
  g_return_val_if_fail (SKEIN_IS_LIST_ROW (self), NULL);

  return gtk_widget_get_next_sibling (GTK_WIDGET (self->detail));
}

static void
skein_list_row_class_init (SkeinListRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-list-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinListRow, icon);
  gtk_widget_class_bind_template_child (widget_class, SkeinListRow, title);
  gtk_widget_class_bind_template_child (widget_class, SkeinListRow, detail);
}

static void
skein_list_row_init (SkeinListRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
