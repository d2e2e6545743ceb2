/* The commands that add to the event being prepared: by drawing, by selecting, or from a file. */

#include "config.h"

#include "app/editor/skein-drawing.h"
#include "app/what-if/skein-what-if.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"
#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

#define USUAL_NOTICE_S 60
#define USUAL_CLOSURE_S 900

typedef struct
{
  SkeinWhatIf *what_if;
  GFile *file;
} Loading;

/* Pauses, and settles the time of a new event: what has been flown by the last one cannot change.
 */
static void
begin (SkeinWhatIf *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->review->workspace);
  const SkeinEventRecord *last =
      scenario->events->len > 0 ? scenario->events->pdata[scenario->events->len - 1] : NULL;

  skein_timeline_pause (self->review);
  skein_window_show_page (self->review->window, "what-if");
  skein_review_go_to (self->review, (SkeinStep){ scenario->events->len });
  if (last != NULL && skein_what_if_is_empty (self) && self->event->at_s < last->at_s)
    {
      skein_what_if_set_time (self, ceil (last->at_s));
      skein_window_toast (self->review->window,
                          _ ("Moved to the last event, since a new one cannot come before it"));
    }
}

/* The scenario with the event's items, in which new ids are chosen. */
static SkeinScenario *
dup_with_event (SkeinWhatIf *self)
{
  SkeinScenario *scenario =
      skein_scenario_copy (skein_workspace_get_scenario (self->review->workspace));

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < self->event->items[kind]->len; k++)
      skein_scenario_add (scenario, skein_item_ref (self->event->items[kind]->pdata[k]));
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
name_item (SkeinWhatIf *self, const SkeinScenario *scenario, SkeinItem *item)
{
  const char *const formats[] = { _ ("Landing Site %u"), _ ("Closure %u"), _ ("Extra Flight %u"),
                                  _ ("Helicopter %u") };
  guint number = self->event->items[item->kind]->len + 1;

  for (guint k = 0; k < scenario->events->len; k++)
    number += ((SkeinEventRecord *)scenario->events->pdata[k])->added[item->kind]->len;
  g_free (item->name);
  item->name = g_strdup_printf (formats[item->kind], number);
}

static void
on_drawn (const SkeinDrawing *drawing, gpointer data)
{
  SkeinWhatIf *self = data;
  g_autoptr (SkeinScenario) scenario = NULL;
  SkeinItem *item;

  if (drawing == NULL)
    return;
  begin (self);
  scenario = dup_with_event (self);
  if (drawing->kind == SKEIN_DRAWING_POINT)
    item = &skein_drawing_to_port (drawing, scenario)->item;
  else if (drawing->kind == SKEIN_DRAWING_TRACK)
    item = &skein_drawing_to_traffic (drawing, scenario, self->event->at_s + USUAL_NOTICE_S)->item;
  else if (drawing->kind != SKEIN_DRAWING_TRIP)
    item = make_closure (drawing, scenario, self->event->at_s);
  else
    {
      item = &skein_drawing_to_operation (drawing, scenario)->item;
      ((SkeinOperation *)item)->depart_s = self->event->at_s;
    }
  name_item (self, scenario, item);
  g_ptr_array_add (self->event->items[item->kind], item);
  skein_what_if_announce (self);
}

static void
ask (SkeinWhatIf *self, SkeinDrawingKind kind, const char *title)
{
  begin (self);
  skein_drawing_ask (self->review->window, kind, title, on_drawn, self);
}

static void
run_area (gpointer self)
{
  ask (self, SKEIN_DRAWING_POLYGON, _ ("Closure"));
}

static void
run_circle (gpointer self)
{
  ask (self, SKEIN_DRAWING_CIRCLE, _ ("Closure"));
}

static void
run_helicopter (gpointer self)
{
  ask (self, SKEIN_DRAWING_TRACK, _ ("Helicopter"));
}

static void
run_operation (gpointer self)
{
  ask (self, SKEIN_DRAWING_TRIP, _ ("Operation"));
}

static void
run_landing_site (gpointer self)
{
  ask (self, SKEIN_DRAWING_POINT, _ ("Landing Site"));
}

static void
add_emergency (SkeinEvent *event, const char *id)
{
  if (!g_ptr_array_find_with_equal_func (event->emergencies, id, g_str_equal, NULL))
    g_ptr_array_add (event->emergencies, g_strdup (id));
}

static void
run_emergency (gpointer data)
{
  SkeinWhatIf *self = data;
  const SkeinShownRoute *route;
  g_autofree char *clock = NULL, *text = NULL;

  begin (self);
  route = skein_review_get_selected (self->review);
  if (route != NULL && skein_route_line_is_airborne (&route->trace, self->event->at_s))
    {
      add_emergency (self->event, route->operation->item.id);
      skein_what_if_announce (self);
      return;
    }
  clock =
      skein_show_clock (skein_workspace_get_scenario (self->review->workspace), self->event->at_s);
  text = g_strdup_printf (_ ("First select a flight that is in the air at %s"), clock);
  skein_window_toast (self->review->window, text);
}

static gpointer
load (SkeinJob *job, gpointer loading, GError **error)
{
  return skein_event_load (((Loading *)loading)->file, skein_job_get_cancellable (job), error);
}

/* What was drawn already is kept, and moves to the file's time. */
static void
on_loaded (gpointer result, const GError *error, gpointer loading)
{
  SkeinWhatIf *self = ((Loading *)loading)->what_if;
  const SkeinEvent *event = result;

  if (event == NULL)
    {
      skein_window_show_error (self->review->window, _ ("Could Not Load the Event"),
                               error->message);
      return;
    }
  skein_what_if_set_time (self, event->at_s);
  if (self->event->name == NULL)
    self->event->name = g_strdup (event->name);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < event->items[kind]->len; k++)
      g_ptr_array_add (self->event->items[kind], skein_item_ref (event->items[kind]->pdata[k]));
  for (guint k = 0; k < event->emergencies->len; k++)
    add_emergency (self->event, event->emergencies->pdata[k]);
  skein_what_if_announce (self);
  skein_window_show_page (self->review->window, "what-if");
  if (skein_what_if_is_empty (self))
    skein_window_toast (self->review->window, _ ("The event is empty"));
}

static void
free_loading (gpointer loading)
{
  g_object_unref (((Loading *)loading)->file);
  g_free (loading);
}

static void
on_file_chosen (GListModel *files, gpointer data)
{
  static const SkeinJobFuncs funcs = { load, on_loaded, (GDestroyNotify)skein_event_free,
                                       free_loading };
  SkeinWhatIf *self = data;

  skein_workspace_run (
      self->review->workspace, "load-event", _ ("Loading"), &funcs,
      g_memdup2 (&(Loading){ self, g_list_model_get_item (files, 0) }, sizeof (Loading)));
}

static void
run_load (gpointer data)
{
  SkeinWhatIf *self = data;
  GtkFileChooser *chooser = skein_choose_file (self->review->window, _ ("Load Event"),
                                               GTK_FILE_CHOOSER_ACTION_OPEN, on_file_chosen, self);

  skein_chooser_add_filter (chooser, _ ("Skein Events"), "*.json *.JSON");
  skein_chooser_add_filter (chooser, _ ("All Files"), "*");
}

static void
run_show (gpointer self)
{
  begin (self);
}

static const SkeinCommand commands[] = {
  { "what-if", run_show, N_ ("_What If…"), SKEIN_MENU_PLAN, "F7" },
  { "load-event", run_load, N_ ("_Load Event…"), SKEIN_MENU_OPEN },
  { "event-area", run_area, N_ ("Close an Area"), SKEIN_MENU_NONE },
  { "event-circle", run_circle, N_ ("Close a Circle"), SKEIN_MENU_NONE },
  { "event-helicopter", run_helicopter, N_ ("Send a Helicopter"), SKEIN_MENU_NONE },
  { "event-operation", run_operation, N_ ("Add an Operation"), SKEIN_MENU_NONE },
  { "event-landing-site", run_landing_site, N_ ("Open a Landing Site"), SKEIN_MENU_NONE },
  { "event-emergency", run_emergency, N_ ("Declare an Emergency"), SKEIN_MENU_NONE },
};

static void
update_commands (SkeinWhatIf *self)
{
  for (guint k = 0; k < G_N_ELEMENTS (commands); k++)
    skein_window_enable (self->review->window, commands[k].name,
                         skein_review_has_plan (self->review));
}

void
skein_what_if_attach_tools (SkeinWhatIf *self)
{
  skein_window_add_commands (self->review->window, _ ("Reviewing"), commands,
                             G_N_ELEMENTS (commands), self);
  skein_update_on (G_CALLBACK (update_commands), self, self->review->workspace, "changed");
}
