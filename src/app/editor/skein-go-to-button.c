/* Go to Place. Coordinates and built-in towns are matched as they are typed, with a line on how
 * they were read. A server is asked only when the user presses Enter. */

#include "config.h"

#include "app/editor/skein-go-to-button.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-gazetteer.h"
#include "app/editor/skein-public-search-dialog.h"
#include "app/map/skein-map.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>

#define POINT_ZOOM 14

struct _SkeinGoToButton
{
  AdwBin parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkWidget *button;
  GtkWidget *entry;
  GtkWidget *list;
  GtkWidget *status;

  GArray *matches;   /* of SkeinMatch */
  gboolean is_final; /* Enter goes to the first match, and asks no server */
  GCancellable *searching;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinGoToButton, skein_go_to_button, ADW_TYPE_BIN)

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
show (SkeinGoToButton *self, GArray *matches, const char *status)
{
  g_array_unref (self->matches);
  self->matches = matches;
  skein_box_clear (self->list);
  for (guint k = 0; k < matches->len; k++)
    {
      GtkWidget *row = skein_list_row_new (FALSE);

      gtk_list_box_append (GTK_LIST_BOX (self->list), row);
      skein_list_row_set (SKEIN_LIST_ROW (row), "mark-location-symbolic", NULL,
                          g_array_index (matches, SkeinMatch, k).title,
                          g_array_index (matches, SkeinMatch, k).detail);
    }
  gtk_widget_set_visible (self->list, matches->len > 0);
  gtk_label_set_text (GTK_LABEL (self->status), status);
  gtk_widget_set_visible (self->status, status[0] != '\0');
}

static void
stop_searching (SkeinGoToButton *self)
{
  g_cancellable_cancel (self->searching);
  g_clear_object (&self->searching);
}

/* The commonest search should not begin with a question on servers. */
static gboolean
is_known_town (const GArray *matches, const char *text)
{
  return matches->len > 0 && skein_gazetteer_needs_consent ()
         && g_ascii_strcasecmp (g_array_index (matches, SkeinMatch, 0).title, text) == 0;
}

static void
on_typed (SkeinGoToButton *self)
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
  self->is_final =
      n > 0 || text[0] == '\0' || !skein_gazetteer_is_online () || is_known_town (matches, text);
  if (text[0] == '\0')
    show (self, matches,
          _ ("A name, or coordinates such as\n38.3, 140.85\n38°18′N 140°51′E\n54S 486900 4239100"));
  else if (!self->is_final)
    show (self, matches, _ ("Press Enter to search the web for this name."));
  else if (n == 0 && skein_gazetteer_is_online ())
    show (self, matches, _ ("Add a region or a country to search the web."));
  else if (matches->len > 0)
    show (self, matches, "");
  else
    show (
        self, matches,
        _ ("These are no coordinates, and no built-in town has that name. Search on the web is off."));
}

static void
go (SkeinGoToButton *self, guint index)
{
  const SkeinMatch *match = &g_array_index (self->matches, SkeinMatch, index);

  if (match->bounds.north > match->bounds.south)
    {
      skein_map_show_bounds (self->map, match->bounds);
      /* Under the crosshair, where Space places a port. */
      skein_map_go_to (self->map, skein_bounds_centre (match->bounds), NAN);
    }
  else
    {
      g_autofree char *text = g_strjoin (" · ", match->title, match->detail, NULL);

      skein_map_go_to (self->map, match->position,
                       skein_max (skein_map_get_zoom (self->map), POINT_ZOOM));
      skein_workspace_announce (self->workspace, text);
    }
  gtk_menu_button_popdown (GTK_MENU_BUTTON (self->button));
  gtk_widget_grab_focus (GTK_WIDGET (self->map));
}

static void
on_found (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  GArray *matches = skein_gazetteer_search_finish (result, &error);
  g_autofree char *problem = NULL;
  SkeinGoToButton *self = data;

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
search (SkeinGoToButton *self)
{
  self->searching = g_cancellable_new ();
  gtk_label_set_text (GTK_LABEL (self->status), _ ("Searching…"));
  skein_gazetteer_search_async (gtk_editable_get_text (GTK_EDITABLE (self->entry)), self->searching,
                                on_found, self);
}

static void
on_server_chosen (SkeinGoToButton *self, const char *response)
{
  if (g_str_equal (response, "other"))
    gtk_widget_activate_action (GTK_WIDGET (self), "win.preferences", NULL);
  else if (g_str_equal (response, "use"))
    {
      skein_gazetteer_consent ();
      gtk_menu_button_popup (GTK_MENU_BUTTON (self->button));
      search (self);
    }
}

static void
ask_about_server (SkeinGoToButton *self)
{
  GtkWindow *dialog =
      skein_public_search_dialog_new (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))));

  gtk_menu_button_popdown (GTK_MENU_BUTTON (self->button));
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_server_chosen), self,
                           G_CONNECT_SWAPPED);
  skein_present_question (dialog);
}

static void
on_activate (SkeinGoToButton *self)
{
  if (self->is_final)
    {
      if (self->matches->len > 0)
        go (self, 0);
    }
  else if (skein_gazetteer_needs_consent ())
    ask_about_server (self);
  else if (self->searching == NULL)
    search (self);
}

static void
on_row_activated (SkeinGoToButton *self, GtkListBoxRow *row)
{
  go (self, gtk_list_box_row_get_index (row));
}

static void
on_shown (SkeinGoToButton *self)
{
  on_typed (self);
  gtk_widget_grab_focus (self->entry);
}

static void
activate_go_to (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinGoToButton *self = data;

  gtk_menu_button_popup (GTK_MENU_BUTTON (self->button));
}

static const GActionEntry action_entries[] = {
  { "go-to", activate_go_to },
};

static void
skein_go_to_button_dispose (GObject *object)
{
  SkeinGoToButton *self = SKEIN_GO_TO_BUTTON (object);

  stop_searching (self);
  g_clear_object (&self->workspace);
  g_clear_object (&self->map);

  G_OBJECT_CLASS (skein_go_to_button_parent_class)->dispose (object);
}

static void
skein_go_to_button_finalize (GObject *object)
{
  SkeinGoToButton *self = SKEIN_GO_TO_BUTTON (object);

  g_array_unref (self->matches);
  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_go_to_button_parent_class)->finalize (object);
}

static void
skein_go_to_button_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinGoToButton *self = SKEIN_GO_TO_BUTTON (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_go_to_button_class_init (SkeinGoToButtonClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->dispose = skein_go_to_button_dispose;
  object_class->finalize = skein_go_to_button_finalize;
  object_class->set_property = skein_go_to_button_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-go-to-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinGoToButton, button);
  gtk_widget_class_bind_template_child (widget_class, SkeinGoToButton, entry);
  gtk_widget_class_bind_template_child (widget_class, SkeinGoToButton, list);
  gtk_widget_class_bind_template_child (widget_class, SkeinGoToButton, status);
  gtk_widget_class_bind_template_callback (widget_class, stop_searching);
  gtk_widget_class_bind_template_callback (widget_class, on_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
skein_go_to_button_init (SkeinGoToButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  self->matches = skein_matches_new ();
}

GActionMap *
skein_go_to_button_get_actions (SkeinGoToButton *self)
{
  g_return_val_if_fail (SKEIN_IS_GO_TO_BUTTON (self), NULL);

  return G_ACTION_MAP (self->actions);
}
