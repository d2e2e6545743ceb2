/* Runs the main loop until something holds. No test waits for a time, so a busy machine only makes
 * it slower. */

#include "app/map/skein-picture.h"
#include "skein-ui-private.h"

#define PATIENCE_US (90 * G_TIME_SPAN_SECOND)

void
skein_ui_spin (guint duration_ms)
{
  gint64 until_us = g_get_monotonic_time () + duration_ms * 1000;

  while (g_get_monotonic_time () < until_us)
    if (!g_main_context_iteration (NULL, FALSE))
      g_usleep (1000);
}

void
skein_ui_keep_waiting (gint64 since_us, const char *what, const char *where)
{
  if (g_get_monotonic_time () - since_us > PATIENCE_US)
    {
      skein_ui_screenshot ("failure");
      g_error ("%s: waited in vain for %s", where, what);
    }
  skein_ui_spin (3);
}

GtkWidget *
skein_ui_get_top (void)
{
  GListModel *all = gtk_window_get_toplevels ();

  for (guint k = g_list_model_get_n_items (all); k > 0; k--)
    {
      g_autoptr (GtkWidget) top = g_list_model_get_item (all, k - 1);

      if (gtk_widget_get_mapped (top))
        return top;
    }
  return NULL;
}

void
skein_ui_catch_up (void)
{
  g_autoptr (GdkFrameClock) clock = NULL;
  gint64 frame;

  gdk_display_sync (gdk_display_get_default ());
  for (guint k = 0; k < 500 && g_main_context_iteration (NULL, FALSE); k++)
    continue;
  if (skein_ui_get_top () == NULL)
    return;
  clock = g_object_ref (gtk_widget_get_frame_clock (skein_ui_get_top ()));
  frame = gdk_frame_clock_get_frame_counter (clock);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
  SKEIN_UI_WAIT (gdk_frame_clock_get_frame_counter (clock) > frame || skein_ui_get_top () == NULL
                 || gtk_widget_get_frame_clock (skein_ui_get_top ()) != clock);
}

void
skein_ui_settle (void)
{
  for (int round = 0; round < 2; round++)
    {
      skein_ui_catch_up ();
      SKEIN_UI_WAIT (!skein_workspace_is_busy (skein_ui_workspace ())
                     && !skein_picture_any_pending ());
    }
}
