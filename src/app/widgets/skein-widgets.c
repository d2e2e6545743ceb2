#include "config.h"

#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

void
skein_set_accessible_name (gpointer widget, const char *name)
{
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

GtkWidget *
skein_icon_button_new (const char *icon, const char *tooltip, const char *action)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip,
                                    "action-name", action, "valign", GTK_ALIGN_CENTER, NULL);

  skein_set_accessible_name (button, tooltip);
  return button;
}

GtkWidget *
skein_paragraph_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

void
skein_box_clear (GtkWidget *box)
{
  while (gtk_widget_get_first_child (box) != NULL)
    if (GTK_IS_LIST_BOX (box))
      gtk_list_box_remove (GTK_LIST_BOX (box), gtk_widget_get_first_child (box));
    else
      gtk_box_remove (GTK_BOX (box), gtk_widget_get_first_child (box));
}

void
skein_set_css_class (gpointer widget, const char *style, gboolean wanted)
{
  (wanted ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, style);
}

const char *
skein_item_kind_get_icon (SkeinItemKind kind)
{
  static const char *const icons[] = { "skein-port-symbolic", "skein-polygon-symbolic",
                                       "skein-operation-symbolic", "skein-traffic-symbolic" };

  return icons[kind];
}

const char *
skein_item_kind_get_style (SkeinItemKind kind)
{
  static const char *const styles[] = { "port", "zone", "operation", "traffic" };

  return styles[kind];
}

GtkWidget *
skein_list_row_new (gboolean wrap)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10);
  GtkWidget *lines =
      g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);

  gtk_widget_add_css_class (row, "list-row");
  gtk_box_append (GTK_BOX (row), gtk_image_new ());
  gtk_box_append (GTK_BOX (row), lines);
  for (int line = 0; line < 2; line++)
    {
      GtkWidget *label = skein_paragraph_new (NULL, line == 1 ? "detail" : NULL);

      if (!wrap)
        g_object_set (label, "wrap", FALSE, "single-line-mode", TRUE, "ellipsize",
                      PANGO_ELLIPSIZE_END, NULL);
      gtk_box_append (GTK_BOX (lines), label);
    }
  return row;
}

void
skein_list_row_set (GtkWidget *row,
                    const char *icon,
                    const char *icon_style,
                    const char *title,
                    const char *detail)
{
  GtkWidget *image = gtk_widget_get_first_child (row), *lines = gtk_widget_get_last_child (row);

  /* Lists refresh all their rows after an edit, and these two would each be laid out again. */
  if (g_strcmp0 (icon, gtk_image_get_icon_name (GTK_IMAGE (image))) != 0)
    gtk_image_set_from_icon_name (GTK_IMAGE (image), icon);
  if (icon_style == NULL || !gtk_widget_has_css_class (image, icon_style))
    gtk_widget_set_css_classes (image, (const char *[]){ icon_style, NULL });
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (lines)), title);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_last_child (lines)), detail != NULL ? detail : "");
  if (gtk_widget_get_parent (row) != NULL)
    gtk_accessible_update_property (
        GTK_ACCESSIBLE (gtk_widget_get_parent (row)), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
        GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, detail != NULL ? detail : "", -1);
}

static void
on_solver_toggled (GtkCheckButton *choice, SkeinSolverKind *chosen)
{
  if (gtk_check_button_get_active (choice))
    *chosen = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (choice), "solver"));
}

GtkWidget *
skein_solver_choices_new (SkeinSolverKind *chosen)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  gtk_widget_add_css_class (box, "solvers");
  for (guint kind = 0; kind < SKEIN_N_SOLVERS; kind++)
    {
      GtkWidget *choice = gtk_check_button_new (), *row = skein_list_row_new (TRUE);

      gtk_check_button_set_child (GTK_CHECK_BUTTON (choice), row);
      skein_list_row_set (row, NULL, NULL, skein_solver_get_title (kind),
                          skein_solver_get_purpose (kind));
      gtk_widget_hide (gtk_widget_get_first_child (row));
      gtk_label_set_max_width_chars (
          GTK_LABEL (gtk_widget_get_last_child (gtk_widget_get_last_child (row))), 60);
      gtk_check_button_set_group (GTK_CHECK_BUTTON (choice),
                                  (GtkCheckButton *)gtk_widget_get_first_child (box));
      gtk_check_button_set_active (GTK_CHECK_BUTTON (choice), kind == *chosen);
      g_object_set_data (G_OBJECT (choice), "solver", GUINT_TO_POINTER (kind));
      g_signal_connect (choice, "toggled", G_CALLBACK (on_solver_toggled), chosen);
      gtk_box_append (GTK_BOX (box), choice);
    }
  return box;
}

GtkWidget *
skein_banner_new (void)
{
  GtkWidget *banner = g_object_new (GTK_TYPE_BOX, "spacing", 12, "visible", FALSE, NULL);
  GtkWidget *label = skein_paragraph_new (NULL, NULL);

  g_object_set (label, "hexpand", TRUE, "xalign", 0.5, NULL);
  gtk_widget_add_css_class (banner, "notice");
  gtk_box_append (GTK_BOX (banner), label);
  gtk_box_append (GTK_BOX (banner), g_object_new (GTK_TYPE_BUTTON, "use-underline", TRUE, "valign",
                                                  GTK_ALIGN_CENTER, NULL));
  return banner;
}

void
skein_banner_set (GtkWidget *banner, const char *text, const char *button, const char *action)
{
  gtk_widget_set_visible (banner, text != NULL);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (banner)), text != NULL ? text : "");
  g_object_set (gtk_widget_get_last_child (banner), "visible", button != NULL, "label",
                button != NULL ? button : "", "action-name", action, NULL);
}

char *
skein_file_dup_display_name (GFile *file)
{
  g_autofree char *name = g_file_get_basename (file);

  return g_filename_display_name (name);
}

typedef struct
{
  SkeinFilesFunc chosen;
  gpointer data;
} Choice;

static void
on_chooser_response (GtkNativeDialog *dialog, int response, Choice *choice)
{
  g_autoptr (GListModel) files = gtk_file_chooser_get_files (GTK_FILE_CHOOSER (dialog));

  if (response == GTK_RESPONSE_ACCEPT && gtk_native_dialog_get_transient_for (dialog) != NULL
      && g_list_model_get_n_items (files) > 0)
    choice->chosen (files, choice->data);
  g_free (choice);
  g_object_unref (dialog);
}

GtkFileChooser *
skein_choose_file (gpointer parent,
                   const char *title,
                   GtkFileChooserAction action,
                   SkeinFilesFunc chosen,
                   gpointer data)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (title, parent, action, NULL, NULL);
  Choice *choice = g_new (Choice, 1);

  *choice = (Choice){ chosen, data };
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (on_chooser_response), choice);
  /* Later, once the caller has set it up. */
  g_idle_add_once ((GSourceOnceFunc)gtk_native_dialog_show, dialog);
  return GTK_FILE_CHOOSER (dialog);
}

void
skein_chooser_add_filter (GtkFileChooser *chooser, const char *name, const char *patterns)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_auto (GStrv) each = g_strsplit (patterns, " ", -1);

  gtk_file_filter_set_name (filter, name);
  for (guint k = 0; each[k] != NULL; k++)
    gtk_file_filter_add_pattern (filter, each[k]);
  gtk_file_chooser_add_filter (chooser, filter);
}
