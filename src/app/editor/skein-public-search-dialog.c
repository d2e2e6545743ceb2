/* All of it is in the template. Enter cancels, so that the key which asked for the search cannot
 * also answer the question. */

#include "app/editor/skein-public-search-dialog.h"

struct _SkeinPublicSearchDialog
{
  AdwMessageDialog parent_instance;
};

G_DEFINE_FINAL_TYPE (SkeinPublicSearchDialog, skein_public_search_dialog, ADW_TYPE_MESSAGE_DIALOG)

GtkWindow *
skein_public_search_dialog_new (GtkWindow *parent)
{
  g_return_val_if_fail (GTK_IS_WINDOW (parent), NULL);

  return g_object_new (SKEIN_TYPE_PUBLIC_SEARCH_DIALOG, "transient-for", parent, NULL);
}

static void
skein_public_search_dialog_class_init (SkeinPublicSearchDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-public-search-dialog.ui");
}

static void
skein_public_search_dialog_init (SkeinPublicSearchDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
