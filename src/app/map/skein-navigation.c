/* Moving about the map, and saying where the pointer is. */

#include "config.h"

#include "app/preferences/skein-settings.h"
#include "app/skein-features.h"
#include "app/widgets/skein-units.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWorkspace *workspace;
  SkeinMap *map;
  GtkWidget *readout;
  gboolean hovering;
  SkeinVec2 pixel;
} Navigation;

/* With the pointer elsewhere, it is the map's centre that is shown. */
static void
update_readout (Navigation *self)
{
  const SkeinTerrain *terrain = skein_workspace_get_scenario (self->workspace)->terrain;
  SkeinView view = skein_map_get_view (self->map);
  SkeinLonLat position = self->hovering ? skein_view_unproject (&view, self->pixel)
                                        : skein_mercator_invert (view.centre);
  g_autofree char *place = skein_show_position (position);
  g_autofree char *height = skein_show_length (skein_terrain_height_m (terrain, position));
  g_autofree char *utm = skein_coordinates_dup_utm (position), *text = NULL, *lines = NULL;

  if (terrain != NULL && skein_bounds_contain (terrain->bounds, position, 0))
    text = g_strdup_printf (_ ("%s · ground %s"), place, height);
  else
    text = g_strdup_printf (_ ("%s · ground %s (assumed)"), place, height);
  lines = g_strjoin ("\nUTM ", text, utm, NULL);
  gtk_label_set_text (GTK_LABEL (self->readout), lines);
}

static void
on_hovered (Navigation *self, const SkeinPointer *pointer)
{
  self->hovering = pointer != NULL;
  if (pointer != NULL)
    self->pixel = pointer->pixel;
  update_readout (self);
}

static void
run_fit (gpointer data)
{
  Navigation *self = data;
  SkeinBounds extent;

  if (skein_scenario_get_extent (skein_workspace_get_scenario (self->workspace), &extent))
    skein_map_show_bounds (self->map, extent);
}

static void
run_zoom_in (gpointer self)
{
  skein_map_zoom_by (((Navigation *)self)->map, 1);
}

static void
run_zoom_out (gpointer self)
{
  skein_map_zoom_by (((Navigation *)self)->map, -1);
}

static void
run_focus_map (gpointer self)
{
  gtk_widget_grab_focus (GTK_WIDGET (((Navigation *)self)->map));
}

static void
run_toggle_sidebar (gpointer unused)
{
  g_settings_set_boolean (skein_settings_get (), "show-sidebar",
                          !g_settings_get_boolean (skein_settings_get (), "show-sidebar"));
}

static void
remember_view (Navigation *self)
{
  SkeinLonLat centre = skein_mercator_invert (skein_map_get_view (self->map).centre);

  g_settings_set (skein_settings_get (), "map-view", "(ddd)", centre.lon, centre.lat,
                  skein_map_get_zoom (self->map));
  g_signal_handlers_disconnect_by_data (self->map, self);
}

void
skein_navigation_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "zoom-in", run_zoom_in, N_ ("Zoom _In"), SKEIN_MENU_VIEW,
      "plus equal KP_Add <Control>plus <Control>equal" },
    { "zoom-out", run_zoom_out, N_ ("Zoom _Out"), SKEIN_MENU_VIEW,
      "minus KP_Subtract <Control>minus" },
    { "zoom-fit", run_fit, N_ ("Show _Whole Scenario"), SKEIN_MENU_VIEW, "<Control>0" },
    { "toggle-sidebar", run_toggle_sidebar, N_ ("Show or Hide _Sidebar"), SKEIN_MENU_VIEW, "F9" },
    { "focus-map", run_focus_map, N_ ("Focus the Map"), SKEIN_MENU_NONE, "<Control>m" },
  };
  Navigation *self = g_new (Navigation, 1);
  SkeinLonLat centre;
  double zoom;

  *self = (Navigation){ skein_window_get_workspace (window), skein_window_get_map (window),
                        g_object_new (GTK_TYPE_LABEL, "halign", GTK_ALIGN_START, "can-target",
                                      FALSE, NULL) };
  gtk_widget_set_css_classes (self->readout, (const char *[]){ "map-note", "numeric", NULL });
  skein_window_keep (window, "navigation", self, g_free);
  skein_window_add (window, SKEIN_SLOT_MAP_FOOT, self->readout);
  skein_window_add_commands (window, _ ("Map"), commands, G_N_ELEMENTS (commands), self);
  g_signal_connect_swapped (self->map, "hovered", G_CALLBACK (on_hovered), self);
  g_signal_connect_swapped (self->map, "view-changed", G_CALLBACK (update_readout), self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (update_readout), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (run_fit), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (remember_view), self);
  g_settings_get (skein_settings_get (), "map-view", "(ddd)", &centre.lon, &centre.lat, &zoom);
  skein_map_go_to (self->map, centre, zoom);
}
