/* The card on the map that says what the colours mean, and chooses the routes to show. */

#include "config.h"

#include "app/review/skein-review-private.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

/* In the order of the choices in the template. */
static const double reaches_s[] = { INFINITY, 0, 300, 900, 3600 };

typedef struct
{
  SkeinReview *review;
  GtkWidget *card, *keys, *note, *filter, *clear;
  GtkDropDown *colouring, *time, *port, *outcome;
  GtkCheckButton *old_routes;
  GPtrArray *port_ids; /* interned, in the order of the choices */
  gboolean updating;
} Legend;

static void
add_key (Legend *self, guint shade)
{
  g_autofree char *text =
      skein_shade_dup_label (shade, self->review->style.colouring, self->review->routes);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);

  gtk_box_append (GTK_BOX (row), skein_swatch_new (shade));
  gtk_box_append (GTK_BOX (row), gtk_label_new (text));
  gtk_box_append (GTK_BOX (self->keys), row);
}

static void
list_keys (Legend *self)
{
  const SkeinReview *review = self->review;
  const SkeinRouteSet *set = review->routes;

  skein_box_clear (self->keys);
  if (set->source->plan_outdated || review->hit != NULL)
    {
      if (!set->source->plan_outdated)
        add_key (self, SKEIN_SHADE_HIT);
      add_key (self, SKEIN_SHADE_FADED);
      return;
    }
  if (review->style.colouring != SKEIN_COLOUR_BY_OUTCOME)
    for (guint step = SKEIN_N_SCALE_STEPS; step > 0; step--)
      add_key (self, step - 1);
  else
    for (guint outcome = 0; outcome < SKEIN_N_OUTCOMES; outcome++)
      if (set->counts[outcome] > 0)
        add_key (self, SKEIN_SHADE_OUTCOMES + outcome);
  if (set->event != NULL && !set->step.before && !review->style.hides_old_routes)
    add_key (self, SKEIN_SHADE_OLD);
}

/* A filter must not pass unnoticed, or an empty sky could be taken for a quiet one. */
static void
update_note (Legend *self)
{
  const SkeinRouteSet *set = self->review->routes;
  gboolean filters = set != NULL && skein_route_style_filters (&self->review->style);
  g_autofree char *text = NULL;
  guint n_shown = 0;

  gtk_widget_set_visible (self->note, filters);
  gtk_widget_set_sensitive (self->clear, filters);
  skein_set_css_class (self->filter, "accent", filters);
  if (!filters)
    return;
  for (guint k = 0; k < set->routes->len; k++)
    n_shown += skein_review_admits (self->review, skein_route_set_get (set, k));
  text = g_strdup_printf (_ ("Showing %u of %u"), n_shown, set->routes->len);
  gtk_label_set_text (GTK_LABEL (self->note), text);
}

static void
set_choices (GtkDropDown *drop_down, GPtrArray *titles)
{
  GtkStringList *list = GTK_STRING_LIST (gtk_drop_down_get_model (drop_down));
  guint n_old = g_list_model_get_n_items (G_LIST_MODEL (list));
  gboolean same = n_old == titles->len;

  for (guint k = 0; same && k < n_old; k++)
    same = g_str_equal (gtk_string_list_get_string (list, k), titles->pdata[k]);
  g_ptr_array_add (titles, NULL);
  if (!same)
    gtk_string_list_splice (list, 0, n_old, (const char *const *)titles->pdata);
}

static void
list_choices (Legend *self, const SkeinRouteSet *set)
{
  g_autoptr (GPtrArray) ports = g_ptr_array_new (), outcomes = g_ptr_array_new ();

  g_ptr_array_set_size (self->port_ids, 1);
  g_ptr_array_add (ports, _ ("Any Port"));
  for (guint k = 0; k < set->source->ports->len; k++)
    {
      const SkeinItem *port = set->source->ports->pdata[k];

      g_ptr_array_add (self->port_ids, (gpointer)g_intern_string (port->id));
      g_ptr_array_add (ports, (gpointer)skein_item_get_title (port));
    }
  g_ptr_array_add (outcomes, _ ("Any Outcome"));
  for (guint outcome = 0; outcome < SKEIN_N_OUTCOMES; outcome++)
    g_ptr_array_add (outcomes, (gpointer)skein_outcome_get_title (outcome, set->event != NULL));
  set_choices (self->port, ports);
  set_choices (self->outcome, outcomes);
}

static void
update (Legend *self)
{
  const SkeinRouteSet *set = self->review->routes;
  const SkeinRouteStyle *style = &self->review->style;
  guint port = 0, time = 0;

  gtk_widget_set_visible (self->card, set != NULL);
  if (set == NULL)
    return;
  self->updating = TRUE;
  list_choices (self, set);
  g_ptr_array_find (self->port_ids, style->port, &port);
  while (time + 1 < G_N_ELEMENTS (reaches_s) && reaches_s[time] != style->within_s)
    time++;
  gtk_drop_down_set_selected (self->colouring, style->colouring);
  gtk_widget_set_sensitive (GTK_WIDGET (self->colouring),
                            self->review->hit == NULL && !set->source->plan_outdated);
  gtk_drop_down_set_selected (self->time, time);
  gtk_drop_down_set_selected (self->port, port);
  gtk_drop_down_set_selected (self->outcome, g_bit_nth_msf (style->outcomes, -1) + 1);
  gtk_check_button_set_active (self->old_routes, !style->hides_old_routes);
  gtk_widget_set_visible (GTK_WIDGET (self->old_routes), set->event != NULL);
  self->updating = FALSE;
  list_keys (self);
  update_note (self);
}

static void
on_chosen (Legend *self)
{
  guint port = gtk_drop_down_get_selected (self->port),
        outcome = gtk_drop_down_get_selected (self->outcome);
  guint time = gtk_drop_down_get_selected (self->time);
  SkeinRouteStyle style;

  if (self->updating || port >= self->port_ids->len || outcome > SKEIN_N_OUTCOMES
      || time >= G_N_ELEMENTS (reaches_s))
    return;
  style = (SkeinRouteStyle){ gtk_drop_down_get_selected (self->colouring),
                             !gtk_check_button_get_active (self->old_routes), reaches_s[time],
                             self->port_ids->pdata[port], 1u << outcome >> 1 };
  if (isfinite (style.within_s) && isnan (skein_workspace_get_playhead_s (self->review->workspace)))
    skein_timeline_pause (self->review);
  skein_review_set_style (self->review, style);
}

static void
on_clear (Legend *self)
{
  const SkeinRouteStyle *now = &self->review->style;

  skein_review_set_style (self->review,
                          (SkeinRouteStyle){ now->colouring, now->hides_old_routes, INFINITY });
}

static void
free_legend (gpointer self)
{
  g_ptr_array_unref (((Legend *)self)->port_ids);
  g_free (self);
}

void
skein_legend_attach (SkeinReview *review)
{
  GtkBuilder *builder = skein_review_build (review, "skein-legend.ui");
  Legend *self = g_new (Legend, 1);

  *self = (Legend){ review,
                    skein_builder_get (builder, "card"),
                    skein_builder_get (builder, "keys"),
                    skein_builder_get (builder, "note"),
                    skein_builder_get (builder, "filter"),
                    skein_builder_get (builder, "clear"),
                    skein_builder_get (builder, "colouring"),
                    skein_builder_get (builder, "time"),
                    skein_builder_get (builder, "port"),
                    skein_builder_get (builder, "outcome"),
                    skein_builder_get (builder, "old_routes"),
                    g_ptr_array_new () };
  skein_window_keep (review->window, "route-legend", self, free_legend);
  skein_window_add (review->window, SKEIN_SLOT_MAP_END, self->card);
  skein_update_on (G_CALLBACK (update), self, review, "routes-changed style-changed");
  skein_update_on (G_CALLBACK (update_note), self, review->workspace, "playhead-changed");
  g_signal_connect_swapped (self->colouring, "notify::selected", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->time, "notify::selected", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->port, "notify::selected", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->outcome, "notify::selected", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->old_routes, "toggled", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->clear, "clicked", G_CALLBACK (on_clear), self);
}
