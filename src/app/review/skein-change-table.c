/* The flights that an event changed, with the time and distance that it added to each. */

#include "config.h"

#include "app/review/skein-review-private.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

typedef enum
{
  COLUMN_FLIGHT,
  COLUMN_TIME,
  COLUMN_DISTANCE,
} Column;

G_DECLARE_FINAL_TYPE (SkeinChangeRow, skein_change_row, SKEIN, CHANGE_ROW, GObject)

struct _SkeinChangeRow
{
  GObject parent;
  SkeinRouteSet *set;
  const SkeinShownRoute *route;
  char *sort_key; /* NULL until needed */
};

G_DEFINE_FINAL_TYPE (SkeinChangeRow, skein_change_row, G_TYPE_OBJECT)

typedef struct
{
  SkeinReview *review;
  GListStore *store;
  GtkSingleSelection *selection;
  guint listed_outcomes;
  gboolean updating;
} Table;

static void
skein_change_row_finalize (GObject *object)
{
  skein_route_set_unref (SKEIN_CHANGE_ROW (object)->set);
  g_free (SKEIN_CHANGE_ROW (object)->sort_key);
  G_OBJECT_CLASS (skein_change_row_parent_class)->finalize (object);
}

static void
skein_change_row_class_init (SkeinChangeRowClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_change_row_finalize;
}

static void
skein_change_row_init (SkeinChangeRow *self)
{
}

static const char *
get_title (const SkeinRouteSet *set, SkeinItemKind kind, const char *id)
{
  const SkeinItem *item = skein_scenario_find (set->source, kind, id, NULL);

  return item != NULL ? skein_item_get_title (item) : id;
}

static char *
dup_cause (const SkeinRouteSet *set, const SkeinChange *change)
{
  if (change->cause == SKEIN_CAUSE_EMERGENCY)
    return g_strdup (_ ("Has an emergency"));
  if (change->cause == SKEIN_CAUSE_GAVE_WAY)
    return change->because_of != NULL ? g_strdup_printf (
               _ ("Gave way to “%s”"), get_title (set, SKEIN_ITEM_OPERATION, change->because_of))
                                      : g_strdup (_ ("Gave way"));
  if (change->cause == SKEIN_CAUSE_NEW || change->because_of == NULL)
    return NULL;
  return g_strdup_printf (
      _ ("“%s” was in the way"),
      get_title (set, change->cause == SKEIN_CAUSE_ZONE ? SKEIN_ITEM_ZONE : SKEIN_ITEM_TRAFFIC,
                 change->because_of));
}

char *
skein_change_dup_story (const SkeinRouteSet *set, const SkeinShownRoute *route)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new_null_terminated (3, g_free, TRUE);
  char *cause = route->change != NULL ? dup_cause (set, route->change) : NULL;

  g_ptr_array_add (parts, skein_outcomes_dup_title (set, route));
  if (route->flight != NULL && route->flight->diverted_to != NULL)
    g_ptr_array_add (
        parts, g_strdup_printf (_ ("Lands at “%s”"),
                                get_title (set, SKEIN_ITEM_PORT, route->flight->diverted_to)));
  if (cause != NULL)
    g_ptr_array_add (parts, cause);
  return g_strjoinv (" · ", (char **)parts->pdata);
}

static void
on_setup (GtkListItemFactory *factory, GtkListItem *item, gpointer column)
{
  GtkWidget *cell;

  if (GPOINTER_TO_UINT (column) != COLUMN_FLIGHT)
    {
      gtk_list_item_set_child (
          item, g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "width-chars",
                              GPOINTER_TO_UINT (column) == COLUMN_TIME ? 10 : 7, "css-classes",
                              (const char *[]){ "numeric", NULL }, NULL));
      return;
    }
  cell = g_object_new (GTK_TYPE_GRID, "column-spacing", 6, NULL);
  gtk_grid_attach (GTK_GRID (cell),
                   g_object_new (GTK_TYPE_INSCRIPTION, "hexpand", TRUE, "text-overflow",
                                 GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL),
                   0, 0, 2, 1);
  gtk_grid_attach (GTK_GRID (cell), skein_swatch_new (0), 0, 1, 1, 1);
  gtk_grid_attach (GTK_GRID (cell),
                   g_object_new (GTK_TYPE_INSCRIPTION, "hexpand", TRUE, "text-overflow",
                                 GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, "css-classes",
                                 (const char *[]){ "detail", NULL }, NULL),
                   1, 1, 1, 1);
  gtk_list_item_set_child (item, cell);
}

static void
bind_flight (GtkGrid *cell, const SkeinChangeRow *row)
{
  g_autofree char *outcome = skein_outcomes_dup_title (row->set, row->route);

  gtk_inscription_set_text (GTK_INSCRIPTION (gtk_grid_get_child_at (cell, 0, 0)),
                            skein_item_get_title (row->route->operation));
  skein_swatch_set_shade (gtk_grid_get_child_at (cell, 0, 1),
                          SKEIN_SHADE_OUTCOMES + skein_shown_route_get_outcome (row->route));
  gtk_inscription_set_text (GTK_INSCRIPTION (gtk_grid_get_child_at (cell, 1, 1)), outcome);
}

static double
get_added (const SkeinChangeRow *row, Column column)
{
  return column == COLUMN_TIME ? row->route->change->added_s : row->route->change->added_m;
}

static void
on_bind (GtkListItemFactory *factory, GtkListItem *item, gpointer data)
{
  const SkeinChangeRow *row = gtk_list_item_get_item (item);
  Column column = GPOINTER_TO_UINT (data);
  double added = round (get_added (row, column));
  g_autofree char *amount = NULL, *text = NULL;

  if (column == COLUMN_FLIGHT)
    {
      bind_flight (GTK_GRID (gtk_list_item_get_child (item)), row);
      return;
    }
  amount = (column == COLUMN_TIME ? skein_show_duration : skein_show_distance) (fabs (added));
  if (skein_shown_route_get_outcome (row->route) >= SKEIN_OUTCOME_NEW)
    text = g_strdup ("—");
  else
    text = g_strconcat (added > 0 ? "+" : added < 0 ? "−" : "", amount, NULL);
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)), text);
}

/* "Parcel 9" comes before "Parcel 10". */
static const char *
get_sort_key (SkeinChangeRow *row)
{
  if (row->sort_key == NULL)
    row->sort_key =
        g_utf8_collate_key_for_filename (skein_item_get_title (row->route->operation), -1);
  return row->sort_key;
}

static int
compare_rows (gconstpointer a, gconstpointer b, gpointer data)
{
  Column column = GPOINTER_TO_UINT (data);

  if (column == COLUMN_FLIGHT)
    return strcmp (get_sort_key ((gpointer)a), get_sort_key ((gpointer)b));
  return skein_compare (get_added (a, column), get_added (b, column));
}

static void
add_column (GtkColumnView *view, Column which, const char *title)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) column = gtk_column_view_column_new (title, factory);
  g_autoptr (GtkSorter) sorter =
      GTK_SORTER (gtk_custom_sorter_new (compare_rows, GUINT_TO_POINTER (which), NULL));

  g_signal_connect (factory, "setup", G_CALLBACK (on_setup), GUINT_TO_POINTER (which));
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), GUINT_TO_POINTER (which));
  gtk_column_view_column_set_sorter (column, sorter);
  gtk_column_view_column_set_expand (column, which == COLUMN_FLIGHT);
  gtk_column_view_append_column (view, column);
  if (which == COLUMN_TIME)
    gtk_column_view_sort_by_column (view, column, GTK_SORT_DESCENDING);
}

static void
follow_selection (Table *self)
{
  const SkeinShownRoute *selected = skein_review_get_selected (self->review);
  guint n = selected != NULL && selected->change != NULL
                ? g_list_model_get_n_items (G_LIST_MODEL (self->selection))
                : 0,
        found = GTK_INVALID_LIST_POSITION;

  for (guint k = 0; k < n && found == GTK_INVALID_LIST_POSITION; k++)
    {
      g_autoptr (SkeinChangeRow) row = g_list_model_get_item (G_LIST_MODEL (self->selection), k);

      found = row->route == selected ? k : found;
    }
  self->updating = TRUE;
  gtk_single_selection_set_selected (self->selection, found);
  self->updating = FALSE;
}

static void
list_rows (Table *self)
{
  const SkeinRouteSet *set = self->review->routes;
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_object_unref);

  self->listed_outcomes = self->review->style.outcomes;
  for (guint k = 0; set != NULL && k < set->routes->len; k++)
    {
      const SkeinShownRoute *route = skein_route_set_get (set, k);
      SkeinChangeRow *row;

      if (route->change == NULL
          || (self->listed_outcomes != 0 && (self->listed_outcomes & route->outcomes) == 0))
        continue;
      row = g_object_new (skein_change_row_get_type (), NULL);
      row->set = skein_route_set_ref (set);
      row->route = route;
      g_ptr_array_add (rows, row);
    }
  self->updating = TRUE;
  g_list_store_splice (self->store, 0, g_list_model_get_n_items (G_LIST_MODEL (self->store)),
                       rows->pdata, rows->len);
  follow_selection (self);
}

static void
on_style_changed (Table *self)
{
  if (self->review->style.outcomes != self->listed_outcomes)
    list_rows (self);
}

static void
on_row_chosen (Table *self)
{
  const SkeinChangeRow *row = gtk_single_selection_get_selected_item (self->selection);
  const SkeinFlight *flight;

  if (self->updating || row == NULL)
    return;
  flight =
      skein_flight_is_flown (row->route->flight) ? row->route->flight : row->route->change->before;
  skein_workspace_select (self->review->workspace, SKEIN_ITEM_OPERATION,
                          row->route->operation->item.id);
  if (skein_flight_is_flown (flight))
    skein_map_reveal (self->review->map, skein_waypoint_position (skein_waypoints_at (
                                             flight->waypoints, row->set->event->at_s)));
}

GtkWidget *
skein_change_table_new (SkeinReview *review)
{
  GtkColumnView *view = GTK_COLUMN_VIEW (gtk_column_view_new (NULL));
  Table *self = g_new0 (Table, 1);

  self->review = review;
  self->store = g_list_store_new (skein_change_row_get_type ());
  self->selection = gtk_single_selection_new (G_LIST_MODEL (gtk_sort_list_model_new (
      G_LIST_MODEL (self->store), g_object_ref (gtk_column_view_get_sorter (view)))));
  g_object_set (self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
  gtk_column_view_set_model (view, GTK_SELECTION_MODEL (self->selection));
  g_object_unref (self->selection);
  gtk_column_view_set_reorderable (view, FALSE);
  add_column (view, COLUMN_FLIGHT, _ ("Flight"));
  add_column (view, COLUMN_TIME, _ ("Time"));
  add_column (view, COLUMN_DISTANCE, _ ("Distance"));
  skein_set_accessible_name (view, _ ("Changed Flights"));
  skein_window_keep (review->window, "change-table", self, g_free);
  skein_update_on (G_CALLBACK (list_rows), self, review, "routes-changed");
  skein_update_on (G_CALLBACK (on_style_changed), self, review, "style-changed");
  skein_update_on (G_CALLBACK (follow_selection), self, review->workspace, "selection-changed");
  skein_update_on (G_CALLBACK (on_row_chosen), self, self->selection, "selection-changed");
  return GTK_WIDGET (view);
}
