/* Each tool pauses the timeline, asks for a drawing or a file, and adds what it gets to the event
 * with usual values, which the item's card then lets the user change. */

#include "config.h"

#include "app/what-if/skein-event-tools.h"

#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/editor/skein-drawing-layer.h"
#include "app/editor/skein-drawing.h"
#include "app/review/skein-review.h"
#include "app/review/skein-route-set.h"
#include "app/settings/skein-units.h"
#include "app/what-if/skein-what-if.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-file-chooser.h"
#include "app/widgets/skein-params.h"
#include "app/wind/skein-wind-dialog.h"
#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

#define USUAL_NOTICE_S 60
#define USUAL_CLOSURE_S 900

typedef struct
{
  SkeinEventTools *tools;
  GFile *file;
  char *warning;
} Loading;

struct _SkeinEventTools
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  SkeinWhatIf *what_if;
  SkeinDrawingLayer *drawing_layer;
  GtkWindow *parent_window; /* weak */
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_WHAT_IF,
  PROP_DRAWING_LAYER,
  PROP_PARENT_WINDOW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinEventTools, skein_event_tools, G_TYPE_OBJECT)

/* Pauses, and settles the time of a new event: what has been flown by the last one cannot change.
 */
static void
begin (SkeinEventTools *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const SkeinEventRecord *last =
      scenario->events->len > 0 ? scenario->events->pdata[scenario->events->len - 1] : NULL;

  skein_review_pause (self->what_if->review);
  skein_workspace_request_page (self->workspace, "what-if");
  skein_review_go_to (self->what_if->review, (SkeinStep){ scenario->events->len });
  if (last != NULL && skein_what_if_is_empty (self->what_if)
      && self->what_if->event->at_s < last->at_s)
    {
      skein_what_if_set_time (self->what_if, ceil (last->at_s));
      skein_workspace_announce (
          self->workspace, _ ("Moved to the last event, since a new one cannot come before it"));
    }
}

/* The scenario with the event's items, in which new ids are chosen. */
static SkeinScenario *
dup_with_event (SkeinEventTools *self)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < self->what_if->event->items[kind]->len; k++)
      skein_scenario_add (scenario, skein_item_ref (self->what_if->event->items[kind]->pdata[k]));
  return scenario;
}

static gpointer
make_closure (const SkeinDrawing *drawing, const SkeinScenario *scenario, double at_s)
{
  SkeinZone *zone = skein_drawing_to_zone (drawing, scenario);

  skein_zone_add_window (zone, at_s + USUAL_NOTICE_S, at_s + USUAL_NOTICE_S + USUAL_CLOSURE_S);
  return zone;
}

/* Numbered among those of its kind that events have brought. */
static void
name_item (SkeinEventTools *self, const SkeinScenario *scenario, SkeinItem *item)
{
  const char *const formats[] = {
    [SKEIN_ITEM_PORT] = _ ("Landing Site %u"),
    [SKEIN_ITEM_ZONE] = _ ("Closure %u"),
    [SKEIN_ITEM_OPERATION] = _ ("Extra Flight %u"),
    [SKEIN_ITEM_TRAFFIC] = _ ("Helicopter %u"),
  };
  guint number = self->what_if->event->items[item->kind]->len + 1;

  for (guint k = 0; k < scenario->events->len; k++)
    number += ((SkeinEventRecord *)scenario->events->pdata[k])->added[item->kind]->len;
  g_free (item->name);
  item->name = g_strdup_printf (formats[item->kind], number);
}

static void
on_drawn (const SkeinDrawing *drawing, gpointer data)
{
  SkeinEventTools *self = data;
  g_autoptr (SkeinScenario) scenario = NULL;
  SkeinItem *item;

  if (drawing == NULL)
    return;
  begin (self);
  scenario = dup_with_event (self);
  if (drawing->kind == SKEIN_DRAWING_POINT)
    item = &skein_drawing_to_port (drawing, scenario)->item;
  else if (drawing->kind == SKEIN_DRAWING_TRACK)
    item =
        &skein_drawing_to_traffic (drawing, scenario, self->what_if->event->at_s + USUAL_NOTICE_S)
             ->item;
  else if (drawing->kind != SKEIN_DRAWING_TRIP)
    item = make_closure (drawing, scenario, self->what_if->event->at_s);
  else
    {
      item = &skein_drawing_to_operation (drawing, scenario)->item;
      ((SkeinOperation *)item)->depart_s = self->what_if->event->at_s;
    }
  name_item (self, scenario, item);
  g_ptr_array_add (self->what_if->event->items[item->kind], item);
  skein_what_if_commit (self->what_if, _ ("Add to Event"));
}

static void
ask (SkeinEventTools *self, SkeinDrawingKind kind, const char *title)
{
  begin (self);
  skein_drawing_layer_ask (self->drawing_layer, kind, title, on_drawn, self);
}

static void
activate_area (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;

  ask (self, SKEIN_DRAWING_POLYGON, _ ("Closure"));
}

static void
activate_circle (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;

  ask (self, SKEIN_DRAWING_CIRCLE, _ ("Closure"));
}

static void
activate_helicopter (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;

  ask (self, SKEIN_DRAWING_TRACK, _ ("Helicopter"));
}

static void
activate_operation (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;

  ask (self, SKEIN_DRAWING_TRIP, _ ("Operation"));
}

static void
activate_landing_site (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;

  ask (self, SKEIN_DRAWING_POINT, _ ("Landing Site"));
}

static void
add_emergency (SkeinEvent *event, const char *id)
{
  if (!g_ptr_array_find_with_equal_func (event->emergencies, id, g_str_equal, NULL))
    g_ptr_array_add (event->emergencies, g_strdup (id));
}

static void
activate_emergency (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;
  const SkeinShownRoute *route;
  g_autofree char *clock = NULL, *text = NULL;

  begin (self);
  route = skein_review_get_selected (self->what_if->review);
  if (route != NULL && skein_route_line_is_airborne (&route->line, self->what_if->event->at_s))
    {
      add_emergency (self->what_if->event, route->operation->item.id);
      skein_what_if_commit (self->what_if, _ ("Add to Event"));
      return;
    }
  clock =
      skein_show_clock (skein_workspace_get_scenario (self->workspace), self->what_if->event->at_s);
  text = g_strdup_printf (_ ("First select a flight that is in the air at %s"), clock);
  skein_workspace_announce (self->workspace, text);
}

/* Calm is a new wind too, unless the air is calm already. */
static void
on_wind_chosen (SkeinEventTools *self, const SkeinWind *wind)
{
  g_autoptr (SkeinWind) calm = skein_wind_new_steady ((SkeinVec2){ 0, 0 });

  if (wind == NULL && skein_workspace_get_scenario (self->workspace)->wind != NULL)
    wind = calm;
  if (wind != self->what_if->event->wind)
    skein_what_if_set_wind (self->what_if, wind);
}

static void
activate_wind (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;
  GtkWindow *dialog;

  begin (self);
  dialog = skein_wind_dialog_new (self->workspace, self->parent_window, self->what_if->event->wind,
                                  self->what_if->event->at_s);
  gtk_window_set_title (dialog, _ ("New Wind"));
  g_signal_connect_object (dialog, "chosen", G_CALLBACK (on_wind_chosen), self, G_CONNECT_SWAPPED);
  gtk_window_present (dialog);
}

static gpointer
load (SkeinJob *job, gpointer loading, GError **error)
{
  return skein_event_load (((Loading *)loading)->file, &((Loading *)loading)->warning,
                           skein_job_get_cancellable (job), error);
}

/* What was drawn already is kept, and moves to the file's time. */
static void
on_loaded (gpointer result, const GError *error, gpointer loading)
{
  SkeinEventTools *self = ((Loading *)loading)->tools;
  const SkeinEvent *event = result;

  if (event == NULL)
    {
      skein_workspace_report_error (self->workspace, _ ("Could Not Load the Event"),
                                    error->message);
      return;
    }
  skein_what_if_set_time (self->what_if, event->at_s);
  if (self->what_if->event->name == NULL)
    self->what_if->event->name = g_strdup (event->name);
  for (guint k = 0; k < event->aircraft->len; k++)
    g_ptr_array_add (self->what_if->event->aircraft,
                     skein_aircraft_ref (event->aircraft->pdata[k]));
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < event->items[kind]->len; k++)
      g_ptr_array_add (self->what_if->event->items[kind],
                       skein_item_ref (event->items[kind]->pdata[k]));
  for (guint k = 0; k < event->emergencies->len; k++)
    add_emergency (self->what_if->event, event->emergencies->pdata[k]);
  if (event->wind != NULL)
    {
      g_clear_pointer (&self->what_if->event->wind, skein_wind_unref);
      self->what_if->event->wind = skein_wind_ref (event->wind);
    }
  skein_workspace_request_page (self->workspace, "what-if");
  if (skein_what_if_is_empty (self->what_if))
    skein_workspace_announce (self->workspace, _ ("The event is empty"));
  else
    skein_what_if_commit (self->what_if, _ ("Load Event"));
  if (((Loading *)loading)->warning != NULL)
    skein_workspace_report_error (self->workspace, _ ("Part of the Event Was Not Read"),
                                  ((Loading *)loading)->warning);
}

static void
free_loading (gpointer loading)
{
  g_object_unref (((Loading *)loading)->file);
  g_free (((Loading *)loading)->warning);
  g_free (loading);
}

static void
on_file_chosen (GListModel *files, gpointer data)
{
  static const SkeinJobFuncs funcs = { load, on_loaded, (GDestroyNotify)skein_event_free,
                                       free_loading };
  SkeinEventTools *self = data;

  skein_workspace_run (
      self->workspace, "load-event", _ ("Loading"), &funcs,
      g_memdup2 (&(Loading){ self, g_list_model_get_item (files, 0) }, sizeof (Loading)));
}

static void
activate_load (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;
  GtkFileChooser *chooser = skein_choose_file (self->parent_window, _ ("Load Event"),
                                               GTK_FILE_CHOOSER_ACTION_OPEN, on_file_chosen, self);

  skein_chooser_add_filter (chooser, _ ("Skein Events"), "*.json *.JSON");
  skein_chooser_add_filter (chooser, _ ("All Files"), "*");
}

static void
activate_show (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinEventTools *self = data;

  begin (self);
}

static void
update_actions (SkeinEventTools *self)
{
  g_auto (GStrv) names = g_action_group_list_actions (G_ACTION_GROUP (self->actions));

  for (guint k = 0; names[k] != NULL; k++)
    skein_actions_enable (self->actions, names[k], skein_review_has_plan (self->what_if->review));
}

static const GActionEntry action_entries[] = {
  { "what-if", activate_show },
  { "load-event", activate_load },
  { "event-area", activate_area },
  { "event-circle", activate_circle },
  { "event-helicopter", activate_helicopter },
  { "event-operation", activate_operation },
  { "event-landing-site", activate_landing_site },
  { "event-emergency", activate_emergency },
  { "event-wind", activate_wind },
};

static void
skein_event_tools_constructed (GObject *object)
{
  SkeinEventTools *self = SKEIN_EVENT_TOOLS (object);

  G_OBJECT_CLASS (skein_event_tools_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update_actions),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_event_tools_dispose (GObject *object)
{
  SkeinEventTools *self = SKEIN_EVENT_TOOLS (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->what_if);
  g_clear_object (&self->drawing_layer);
  g_clear_weak_pointer (&self->parent_window);

  G_OBJECT_CLASS (skein_event_tools_parent_class)->dispose (object);
}

static void
skein_event_tools_finalize (GObject *object)
{
  SkeinEventTools *self = SKEIN_EVENT_TOOLS (object);

  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_event_tools_parent_class)->finalize (object);
}

static void
skein_event_tools_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinEventTools *self = SKEIN_EVENT_TOOLS (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_WHAT_IF:
      self->what_if = g_value_dup_object (value);
      break;
    case PROP_DRAWING_LAYER:
      self->drawing_layer = g_value_dup_object (value);
      break;
    case PROP_PARENT_WINDOW:
      g_set_weak_pointer (&self->parent_window, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_event_tools_class_init (SkeinEventToolsClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = skein_event_tools_constructed;
  object_class->dispose = skein_event_tools_dispose;
  object_class->finalize = skein_event_tools_finalize;
  object_class->set_property = skein_event_tools_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_WHAT_IF] =
      g_param_spec_object ("what-if", NULL, NULL, SKEIN_TYPE_WHAT_IF, SKEIN_PARAM_GIVEN);
  properties[PROP_DRAWING_LAYER] = g_param_spec_object (
      "drawing-layer", NULL, NULL, SKEIN_TYPE_DRAWING_LAYER, SKEIN_PARAM_GIVEN);
  properties[PROP_PARENT_WINDOW] =
      g_param_spec_object ("parent-window", NULL, NULL, GTK_TYPE_WINDOW, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_event_tools_init (SkeinEventTools *self)
{
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_event_tools_get_actions (SkeinEventTools *self)
{
  g_return_val_if_fail (SKEIN_IS_EVENT_TOOLS (self), NULL);

  return G_ACTION_MAP (self->actions);
}
