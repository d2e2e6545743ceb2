/* The sidebar's What If page. */

#include "config.h"

#include "app/editor/skein-typing.h"
#include "app/preferences/skein-settings.h"
#include "app/what-if/skein-what-if.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define MAX_CARDS 24

typedef struct
{
  SkeinWhatIf *what_if;
  GtkBuilder *builder;
  AdwViewStackPage *page;
  SkeinFormRow time;
  gboolean updating;
} Page;

static gpointer
get_part (Page *self, const char *id)
{
  return skein_builder_get (self->builder, id);
}

static const SkeinScenario *
get_scenario (Page *self)
{
  return skein_workspace_get_scenario (self->what_if->review->workspace);
}

static void
write_time (Page *self)
{
  g_autofree char *clock = skein_show_clock (get_scenario (self), self->what_if->event->at_s);

  if (g_str_equal (clock, gtk_editable_get_text (GTK_EDITABLE (self->time.entry))))
    return;
  self->updating = TRUE;
  gtk_editable_set_text (GTK_EDITABLE (self->time.entry), clock);
  self->updating = FALSE;
  skein_what_if_flag_field (self->what_if, &self->time, NULL);
}

/* Only while it shows, since each new text lays the window out again. */
static void
follow_time (Page *self)
{
  if (!self->updating && gtk_widget_get_mapped (self->time.entry)
      && skein_what_if_is_empty (self->what_if))
    write_time (self);
}

/* Half of a time is often another time, so it is read when the user is done. */
static void
read_time (Page *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->time.entry));
  g_autofree char *clock = skein_show_clock (get_scenario (self), self->what_if->event->at_s);
  g_autoptr (GError) error = NULL;
  double at_s;

  if (!gtk_widget_get_mapped (self->time.entry))
    return;
  if (!g_str_equal (text, clock) && skein_typed_clock (text, get_scenario (self), &at_s, &error))
    {
      skein_what_if_set_time (self->what_if, at_s);
      write_time (self);
    }
  skein_what_if_flag_field (self->what_if, &self->time, error != NULL ? error->message : NULL);
}

static void
use_playhead (Page *self)
{
  skein_what_if_set_time (self->what_if, round (skein_timeline_pause (self->what_if->review)));
  write_time (self);
}

static void
list_cards (Page *self)
{
  SkeinEvent *event = self->what_if->event;
  GPtrArray *lists[] = { event->emergencies, event->items[SKEIN_ITEM_ZONE],
                         event->items[SKEIN_ITEM_TRAFFIC], event->items[SKEIN_ITEM_PORT],
                         event->items[SKEIN_ITEM_OPERATION] };
  GtkWidget *cards = get_part (self, "cards");
  g_autofree char *rest = NULL;
  guint n = 0;

  skein_box_clear (cards);
  for (guint list = 0; list < G_N_ELEMENTS (lists); list++)
    for (guint k = 0; k < lists[list]->len; k++)
      if (n++ < MAX_CARDS)
        gtk_box_append (GTK_BOX (cards), skein_what_if_new_card (self->what_if, lists[list], k));
  if (n > MAX_CARDS)
    {
      rest = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "The event brings %u more item.",
                                           "The event brings %u more items.", n - MAX_CARDS),
                              n - MAX_CARDS);
      gtk_box_append (GTK_BOX (cards), skein_paragraph_new (rest, "dim-label"));
    }
  write_time (self);
}

static char *
dup_forecast (SkeinWhatIf *what_if)
{
  guint n = what_if->review->hit != NULL ? g_hash_table_size (what_if->review->hit) : 0;

  if (what_if->problem != NULL)
    return g_strdup (what_if->problem);
  if (!what_if->is_judged)
    return g_strdup (_ ("Checking…"));
  if (n == 0)
    return g_strdup (_ ("Hits no flight"));
  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Hits %u flight", "Hits %u flights", n), n);
}

static void
update (Page *self)
{
  SkeinWhatIf *what_if = self->what_if;
  gboolean has_plan = skein_review_has_plan (what_if->review),
           empty = skein_what_if_is_empty (what_if);
  g_autofree char *forecast = dup_forecast (what_if);

  adw_view_stack_page_set_visible (self->page, get_scenario (self)->flights->len > 0 || !empty);
  adw_view_stack_page_set_needs_attention (self->page, !empty);
  gtk_widget_set_visible (get_part (self, "no_plan"), !has_plan);
  gtk_widget_set_visible (get_part (self, "advice"), has_plan && empty);
  gtk_widget_set_visible (get_part (self, "footer"), !empty);
  gtk_widget_set_visible (get_part (self, "forecast"), has_plan);
  gtk_label_set_text (get_part (self, "forecast"), forecast);
  skein_set_css_class (get_part (self, "forecast"), "error", what_if->problem != NULL);
  skein_set_css_class (get_part (self, "forecast"), "heading", what_if->problem == NULL);
}

static void
on_options_chosen (Page *self)
{
  SkeinRerouteOptions *options = &self->what_if->options;

  options->strategy = gtk_drop_down_get_selected (get_part (self, "strategy"));
  options->nearest_first = gtk_check_button_get_active (get_part (self, "nearest_first"));
  gtk_label_set_text (get_part (self, "purpose"), skein_strategy_get_purpose (options->strategy));
}

static void
add_time_field (Page *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new ();
  GtkWidget *form = skein_form_new ();

  self->time = skein_form_add (form, _ ("Takes effect at"),
                               _ ("When new routes begin. What was flown until then stays."), NULL);
  gtk_widget_set_hexpand (form, TRUE);
  gtk_box_prepend (get_part (self, "time"), form);
  gtk_widget_add_controller (self->time.entry, focus);
  skein_update_on (G_CALLBACK (read_time), self, self->time.entry, "activate");
  skein_update_on (G_CALLBACK (follow_time), self, self->time.entry, "map");
  skein_update_on (G_CALLBACK (read_time), self, focus, "leave");
  skein_update_on (G_CALLBACK (read_time), self, self->what_if->review->window, "settle");
  skein_update_on (G_CALLBACK (use_playhead), self, get_part (self, "use_playhead"), "clicked");
}

void
skein_what_if_attach_page (SkeinWhatIf *what_if)
{
  SkeinReview *review = what_if->review;
  Page *self = g_new (Page, 1);

  *self = (Page){ what_if, skein_review_build (review, "skein-what-if.ui") };
  self->page = skein_window_add_page (review->window, "what-if", _ ("What If"),
                                      "dialog-question-symbolic", get_part (self, "page"));
  skein_window_keep (review->window, "what-if-page", self, g_free);
  add_time_field (self);
  for (guint strategy = 0; strategy < SKEIN_N_STRATEGIES; strategy++)
    gtk_string_list_append (get_part (self, "strategies"), skein_strategy_get_title (strategy));
  adw_bin_set_child (get_part (self, "solvers"),
                     skein_solver_choices_new (&what_if->options.solver.solver));
  skein_update_on (G_CALLBACK (on_options_chosen), self, get_part (self, "nearest_first"),
                   "toggled");
  skein_update_on (G_CALLBACK (on_options_chosen), self, get_part (self, "strategy"),
                   "notify::selected");
  skein_update_on (G_CALLBACK (list_cards), self, what_if, "items-changed");
  skein_update_on (G_CALLBACK (update), self, what_if, "changed");
  skein_update_on (G_CALLBACK (follow_time), self, review->workspace, "playhead-changed");
  skein_update_on (G_CALLBACK (follow_time), self, review, "routes-changed");
  g_signal_connect_object (skein_settings_get (), "changed::use-feet",
                           G_CALLBACK (skein_what_if_announce), what_if, G_CONNECT_SWAPPED);
  on_options_chosen (self);
  update (self);
}
