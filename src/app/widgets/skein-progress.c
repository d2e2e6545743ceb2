/* A bar for each job with a title, once it has run long enough to be noticed. */

#include "config.h"

#include "app/skein-features.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define QUIET_TICKS 3

static void
on_progressed (GtkWidget *card, SkeinJob *job)
{
  GtkProgressBar *bar = GTK_PROGRESS_BAR (gtk_widget_get_first_child (card));
  guint ticks = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (card), "ticks")) + 1;
  double fraction;
  g_autofree char *detail = skein_job_dup_progress (job, &fraction);
  g_autofree char *text = g_strjoin (" · ", skein_job_get_title (job), detail, NULL);

  g_object_set_data (G_OBJECT (card), "ticks", GUINT_TO_POINTER (ticks));
  gtk_widget_set_visible (card, ticks >= QUIET_TICKS);
  gtk_progress_bar_set_text (bar, text);
  if (isnan (fraction))
    gtk_progress_bar_pulse (bar);
  else
    gtk_progress_bar_set_fraction (bar, fraction);
}

static void
on_ended (GtkWidget *card)
{
  if (gtk_widget_get_parent (card) != NULL)
    gtk_box_remove (GTK_BOX (gtk_widget_get_parent (card)), card);
}

static void
on_button (SkeinJob *job)
{
  if (skein_job_get_enough (job) != NULL)
    g_cancellable_cancel (skein_job_get_enough (job));
  else
    skein_job_cancel (job);
}

static void
on_job_added (SkeinWindow *window, SkeinJob *job)
{
  GtkWidget *card, *bar, *button;

  if (skein_job_get_title (job) == NULL)
    return;
  card = g_object_new (GTK_TYPE_BOX, "spacing", 12, "visible", FALSE, "halign", GTK_ALIGN_CENTER,
                       NULL);
  bar = g_object_new (GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, "width-request", 260, "valign",
                      GTK_ALIGN_CENTER, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  button =
      gtk_button_new_with_label (skein_job_get_enough (job) != NULL ? _ ("Stop") : _ ("Cancel"));
  skein_set_accessible_name (bar, skein_job_get_title (job));
  gtk_widget_add_css_class (card, "floating");
  gtk_widget_add_css_class (card, "padded");
  gtk_box_append (GTK_BOX (card), bar);
  gtk_box_append (GTK_BOX (card), button);
  skein_window_add (
      window, skein_window_has_document (window) ? SKEIN_SLOT_MAP_TOP : SKEIN_SLOT_WELCOME, card);
  g_signal_connect_object (button, "clicked", G_CALLBACK (on_button), job, G_CONNECT_SWAPPED);
  g_signal_connect_object (job, "progressed", G_CALLBACK (on_progressed), card, G_CONNECT_SWAPPED);
  g_signal_connect_object (job, "ended", G_CALLBACK (on_ended), card, G_CONNECT_SWAPPED);
}

void
skein_progress_attach (SkeinWindow *window)
{
  g_signal_connect_swapped (skein_window_get_workspace (window), "job-added",
                            G_CALLBACK (on_job_added), window);
}
