/* Shows the scenario's terrain on the map, and credits its source. */

#include "config.h"

#include "app/terrain/skein-terrain-private.h"

#include "app/preferences/skein-settings.h"
#include "app/widgets/skein-units.h"

#include <glib/gi18n-lib.h>

#define MAX_CREDIT_CHARS 120

typedef struct
{
  SkeinTerrain *terrain;
  double unit_m;
} Content;

typedef struct
{
  SkeinWindow *window;
  Content shown;
} Layer;

static void
draw (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  Content *content = data;

  skein_relief_paint (cr, view, content->terrain, content->unit_m, cancellable);
}

static void
clear_content (gpointer content)
{
  g_clear_pointer (&((Content *)content)->terrain, skein_terrain_unref);
}

static char *
dup_credit (const SkeinTerrain *terrain)
{
  const char *link = skein_provider_find_credits (terrain);
  g_autofree char *name = NULL, *markup = NULL;

  if (terrain->source == NULL)
    return NULL;
  name = g_utf8_substring (terrain->source, 0,
                           MIN (g_utf8_strlen (terrain->source, -1), MAX_CREDIT_CHARS));
  /* What follows a semicolon tells of repairs, not of the source. */
  if (link != NULL && strchr (name, ')') != NULL)
    strchr (name, ')')[1] = '\0';
  g_strdelimit (name, "\r\n", ' ');
  markup = link != NULL ? g_markup_printf_escaped ("<a href='%s'>%s</a>", link, name)
                        : g_markup_escape_text (name, -1);
  return g_strdup_printf (_ ("Heights: %s"), markup);
}

static void
update (GtkWidget *widget)
{
  Layer *self = skein_layer_get_data (widget);
  SkeinTerrain *terrain =
      skein_workspace_get_scenario (skein_window_get_workspace (self->window))->terrain;
  g_autofree char *credit = NULL;
  Content *content = NULL;

  gtk_widget_set_visible (widget, g_settings_get_boolean (skein_settings_get (), "show-terrain"));
  if (terrain == self->shown.terrain && skein_length_unit_m () == self->shown.unit_m)
    return;
  clear_content (&self->shown);
  self->shown =
      (Content){ terrain != NULL ? skein_terrain_ref (terrain) : NULL, skein_length_unit_m () };
  if (terrain != NULL)
    {
      content = g_atomic_rc_box_new0 (Content);
      *content = (Content){ skein_terrain_ref (terrain), self->shown.unit_m };
      credit = dup_credit (terrain);
    }
  skein_layer_set_content (widget, content);
  skein_map_set_credit (skein_window_get_map (self->window), "terrain-credit", credit);
}

static void
free_layer (gpointer self)
{
  clear_content (&((Layer *)self)->shown);
  g_free (self);
}

static void
on_closed (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_data (skein_settings_get (), widget);
}

void
skein_relief_layer_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs funcs = { NULL, NULL, free_layer, draw, clear_content };
  g_autoptr (GAction) show = g_settings_create_action (skein_settings_get (), "show-terrain");
  Layer *self = g_new0 (Layer, 1);
  GtkWidget *widget =
      skein_map_add_layer (skein_window_get_map (window), SKEIN_DEPTH_TERRAIN, &funcs, self);

  self->window = window;
  g_action_map_add_action (G_ACTION_MAP (window), show);
  g_menu_append (skein_window_get_menu (window, SKEIN_MENU_VIEW), _ ("_Hill Shading and Contours"),
                 "win.show-terrain");
  g_signal_connect_swapped (skein_window_get_workspace (window), "changed", G_CALLBACK (update),
                            widget);
  g_signal_connect_swapped (skein_settings_get (), "changed", G_CALLBACK (update), widget);
  g_signal_connect_object (window, "unrealize", G_CALLBACK (on_closed), widget, G_CONNECT_SWAPPED);
}
