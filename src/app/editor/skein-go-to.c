/* Go to Place: by coordinates, saying how they were read, or by name. */

#include "config.h"

#include "app/editor/skein-editor.h"
#include "app/editor/skein-gazetteer.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>

#define POINT_ZOOM 14

typedef struct
{
  SkeinWindow *window;
  GtkWidget *button, *entry, *list, *status;
  GArray *matches;
  gboolean is_final; /* Enter goes to the first match, and asks no server */
  GCancellable *searching;
} GoTo;

static char *
explain (const SkeinReading *reading)
{
  g_autofree char *utm = skein_coordinates_dup_utm (reading->position);

  switch (reading->notation)
    {
    case SKEIN_NOTATION_UTM_BAND:
      return g_strdup_printf (reading->position.lat >= 0
                                  ? _ ("UTM zone %d, latitude band %c: northern hemisphere")
                                  : _ ("UTM zone %d, latitude band %c: southern hemisphere"),
                              reading->utm_zone, reading->utm_letter);
    case SKEIN_NOTATION_UTM_NORTH:
      return g_strdup_printf (_ ("UTM zone %d, with N as the northern hemisphere"),
                              reading->utm_zone);
    case SKEIN_NOTATION_UTM_SOUTH:
      return g_strdup_printf (_ ("UTM zone %d, with S as the southern hemisphere"),
                              reading->utm_zone);
    case SKEIN_NOTATION_LON_LAT:
      return g_strdup_printf (_ ("Longitude first · UTM %s"), utm != NULL ? utm : "—");
    default:
      return g_strdup_printf (_ ("Latitude first · UTM %s"), utm != NULL ? utm : "—");
    }
}

/* Takes @matches. */
static void
show (GoTo *self, GArray *matches, const char *status)
{
  g_array_unref (self->matches);
  self->matches = matches;
  skein_box_clear (self->list);
  for (guint k = 0; k < matches->len; k++)
    {
      GtkWidget *row = skein_list_row_new (FALSE);

      gtk_list_box_append (GTK_LIST_BOX (self->list), row);
      skein_list_row_set (row, "mark-location-symbolic", NULL,
                          g_array_index (matches, SkeinMatch, k).title,
                          g_array_index (matches, SkeinMatch, k).detail);
    }
  gtk_widget_set_visible (self->list, matches->len > 0);
  gtk_label_set_text (GTK_LABEL (self->status), status);
  gtk_widget_set_visible (self->status, status[0] != '\0');
}

static void
stop_searching (GoTo *self)
{
  g_cancellable_cancel (self->searching);
  g_clear_object (&self->searching);
}

static void
on_typed (GoTo *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->entry));
  GArray *matches = skein_matches_new ();
  SkeinReading readings[SKEIN_MAX_READINGS];
  guint n = skein_coordinates_parse (text, readings);

  stop_searching (self);
  for (guint k = 0; k < n; k++)
    skein_matches_add (matches, skein_show_position (readings[k].position), explain (&readings[k]),
                       readings[k].position);
  if (n == 0 && text[0] != '\0')
    skein_gazetteer_add_towns (matches, text);
  self->is_final = n > 0 || text[0] == '\0' || !skein_gazetteer_is_online ();
  if (text[0] == '\0')
    show (self, matches,
          _ ("A name, or coordinates such as\n38.3, 140.85\n38°18′N 140°51′E\n54S 486900 4239100"));
  else if (!self->is_final)
    show (self, matches, _ ("Press Enter to search the web for this name."));
  else
    show (
        self, matches,
        matches->len > 0
            ? ""
            : _ (
                "These are no coordinates, and no built-in town has that name. Search on the web is off."));
}

static void
go (GoTo *self, guint index)
{
  const SkeinMatch *match = &g_array_index (self->matches, SkeinMatch, index);
  SkeinMap *map = skein_window_get_map (self->window);

  if (match->bounds.north > match->bounds.south)
    skein_map_show_bounds (map, match->bounds);
  else
    {
      g_autofree char *text = g_strjoin (" · ", match->title, match->detail, NULL);

      skein_map_go_to (map, match->position, skein_max (skein_map_get_zoom (map), POINT_ZOOM));
      skein_window_toast (self->window, text);
    }
  gtk_menu_button_popdown (GTK_MENU_BUTTON (self->button));
  gtk_widget_grab_focus (GTK_WIDGET (map));
}

static void
on_found (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  GArray *matches = skein_gazetteer_search_finish (result, &error);
  g_autofree char *problem = NULL;
  GoTo *self = data;

  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  g_clear_object (&self->searching);
  problem = error != NULL ? g_strdup_printf (_ ("The search failed. %s"), error->message) : NULL;
  if (matches == NULL || matches->len == 0)
    show (self, g_array_ref (self->matches),
          problem != NULL ? problem : _ ("The server knows no such place."));
  else
    show (self, g_array_ref (matches), _ ("Search by Nominatim · © OpenStreetMap contributors"));
  self->is_final = self->matches->len > 0;
  g_clear_pointer (&matches, g_array_unref);
}

static void
on_activate (GoTo *self)
{
  if (self->is_final && self->matches->len > 0)
    go (self, 0);
  else if (!self->is_final && self->searching == NULL)
    {
      self->searching = g_cancellable_new ();
      gtk_label_set_text (GTK_LABEL (self->status), _ ("Searching…"));
      skein_gazetteer_search_async (gtk_editable_get_text (GTK_EDITABLE (self->entry)),
                                    self->searching, on_found, self);
    }
}

static void
on_row_activated (GoTo *self, GtkListBoxRow *row)
{
  go (self, gtk_list_box_row_get_index (row));
}

static void
on_shown (GoTo *self)
{
  on_typed (self);
  gtk_widget_grab_focus (self->entry);
}

static void
run_go_to (gpointer self)
{
  gtk_menu_button_popup (GTK_MENU_BUTTON (((GoTo *)self)->button));
}

static void
free_go_to (gpointer self)
{
  g_array_unref (((GoTo *)self)->matches);
  g_free (self);
}

void
skein_go_to_attach (SkeinWindow *window)
{
  static const SkeinCommand command = { "go-to", run_go_to, N_ ("_Go to Place…"), SKEIN_MENU_VIEW,
                                        "<Control>l" };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-go-to.ui");
  GoTo *self = g_new (GoTo, 1);

  *self = (GoTo){ window,
                  skein_builder_get (builder, "button"),
                  skein_builder_get (builder, "entry"),
                  skein_builder_get (builder, "list"),
                  skein_builder_get (builder, "status"),
                  skein_matches_new () };
  skein_window_keep (window, "go-to", self, free_go_to);
  skein_window_add (window, SKEIN_SLOT_HEADER_START, self->button);
  skein_window_add_commands (window, _ ("Map"), &command, 1, self);
  g_signal_connect_swapped (skein_builder_get (builder, "popover"), "map", G_CALLBACK (on_shown),
                            self);
  g_signal_connect_swapped (skein_builder_get (builder, "popover"), "unmap",
                            G_CALLBACK (stop_searching), self);
  g_signal_connect_swapped (self->entry, "changed", G_CALLBACK (on_typed), self);
  g_signal_connect_swapped (self->entry, "activate", G_CALLBACK (on_activate), self);
  g_signal_connect_swapped (self->list, "row-activated", G_CALLBACK (on_row_activated), self);
}
