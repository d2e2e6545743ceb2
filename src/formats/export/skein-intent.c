/* Cuts flights into pieces whose prisms keep apart.
 *
 * 1. Each flight is cut until no piece is coarse.
 * 2. Where pieces of two flights meet, the longer one is halved, until none do. As pieces shrink
 *    they tend to the buffers themselves, so this ends if the plan leaves any room between those;
 *    skein_buffer_with_intent_room() makes it end soon. Otherwise the pair is given up, as are
 *    spheres that pass diagonally: they are apart, but their cylinders are not.
 * 3. Outlines are trimmed where only their corners meet. */

#include "formats/export/skein-intent.h"

#include "conflict/skein-world.h"
#include "formats/export/skein-intent-piece.h"
#include "geo/skein-geoid.h"
#include "geo/skein-projection.h"

/* Over this length, a leg is straight in the plane and the geoid is even, to some millimetres. */
#define POINT_SPACING_M 250.0
#define MAX_ADDED_POINTS 100000

/* The limit of vertices is shared out: half of the pieces for step 1, and a tenth for trims. */
#define MAX_PIECES (SKEIN_INTENT_MAX_VERTICES * 9 / 10 / SKEIN_PIECE_PLAIN_VERTICES)
#define MAX_COARSE_PIECES (MAX_PIECES / 2)
#define MIN_PIECE_S 0.004

typedef struct
{
  const char *operation;
  SkeinIntentPath path;
  GArray *pieces; /* of SkeinIntentPiece, in the order of time */
  SkeinBox box;   /* around all pieces that it has had */
  guint n_vertices;
  guint cut_in_pass; /* the last in which it changed */
  GPtrArray *met;    /* ids */
} Intent;

struct _SkeinIntents
{
  SkeinProjection projection;
  GPtrArray *all; /* of Intent, by the time at which they start */
  GHashTable *by_operation;
  guint pass;
};

static void
free_intent (gpointer data)
{
  Intent *intent = data;

  g_array_unref (intent->path.points);
  g_array_unref (intent->pieces);
  g_ptr_array_unref (intent->met);
  g_free (intent);
}

static SkeinIntentPiece *
get_piece (const Intent *intent, guint index)
{
  return &g_array_index (intent->pieces, SkeinIntentPiece, index);
}

static void
append_point (GArray *points,
              const SkeinProjection *projection,
              SkeinGeoid *geoid,
              SkeinWaypoint at)
{
  SkeinLonLat position = skein_waypoint_position (at);
  SkeinVec2 xy = skein_project (projection, position);
  SkeinPoint point = { xy.x, xy.y, at.altitude_m + skein_geoid_height_m (geoid, position),
                       at.time_s };

  g_array_append_val (points, point);
}

static SkeinWaypoint
interpolate (SkeinWaypoint from, SkeinWaypoint to, double share)
{
  SkeinLonLat p =
      skein_geodesic_lerp (skein_waypoint_position (from), skein_waypoint_position (to), share);

  return (SkeinWaypoint){ p.lon, p.lat, skein_lerp (from.altitude_m, to.altitude_m, share),
                          skein_lerp (from.time_s, to.time_s, share) };
}

static GArray *
project_flight (const SkeinProjection *projection,
                SkeinGeoid *geoid,
                const GArray *waypoints,
                double pad_clear_s)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  const SkeinWaypoint *at = (const SkeinWaypoint *)waypoints->data;
  SkeinWaypoint cleared = at[waypoints->len - 1];
  guint max_parts = 1 + MAX_ADDED_POINTS / waypoints->len;

  append_point (points, projection, geoid, at[0]);
  for (guint k = 1; k < waypoints->len; k++)
    {
      double length_m = skein_geodesic_distance_m (skein_waypoint_position (at[k - 1]),
                                                   skein_waypoint_position (at[k]));
      guint n_parts = (guint)skein_clamp (ceil (length_m / POINT_SPACING_M), 1, max_parts);

      for (guint part = 1; part < n_parts; part++)
        append_point (points, projection, geoid,
                      interpolate (at[k - 1], at[k], (double)part / n_parts));
      append_point (points, projection, geoid, at[k]);
    }
  cleared.time_s += pad_clear_s;
  if (pad_clear_s > 0)
    append_point (points, projection, geoid, cleared);
  return points;
}

static void
include_piece (Intent *intent, guint index)
{
  SkeinBox box = get_piece (intent, index)->box;

  intent->box = skein_box_add (skein_box_add (intent->box, box.low), box.high);
}

static void
split_piece (Intent *intent, guint index)
{
  SkeinIntentPiece second = skein_intent_piece_split (get_piece (intent, index), &intent->path);

  g_array_insert_val (intent->pieces, index + 1, second);
  intent->n_vertices += SKEIN_PIECE_PLAIN_VERTICES;
}

/* Level by level, so that a flight too long for the limit is coarse evenly. */
static void
split_coarse_pieces (Intent *intent)
{
  guint count_before;

  do
    {
      count_before = intent->pieces->len;
      for (guint k = count_before; k > 0 && intent->pieces->len < MAX_COARSE_PIECES; k--)
        if (skein_intent_piece_is_coarse (get_piece (intent, k - 1), &intent->path))
          split_piece (intent, k - 1);
    }
  while (intent->pieces->len > count_before);
}

/* Takes the path's points. */
static Intent *
intent_new (const char *operation, SkeinIntentPath path)
{
  Intent *intent = g_new0 (Intent, 1);
  SkeinIntentPiece whole = skein_intent_piece_init (&path);

  intent->operation = operation;
  intent->path = path;
  intent->met = g_ptr_array_new ();
  intent->pieces = g_array_new (FALSE, FALSE, sizeof (SkeinIntentPiece));
  g_array_set_clear_func (intent->pieces, skein_intent_piece_clear);
  g_array_append_val (intent->pieces, whole);
  intent->n_vertices = SKEIN_PIECE_PLAIN_VERTICES;
  split_coarse_pieces (intent);

  intent->box = SKEIN_BOX_EMPTY;
  for (guint k = 0; k < intent->pieces->len; k++)
    include_piece (intent, k);
  return intent;
}

/* 0 if it may not be cut again. */
static double
get_splittable_s (const Intent *intent, guint index)
{
  const SkeinIntentPiece *piece = get_piece (intent, index);
  double duration_s = piece->to.t - piece->from.t;

  return intent->pieces->len < MAX_PIECES && duration_s > MIN_PIECE_S ? duration_s : 0;
}

static void
refine_piece (const SkeinIntents *intents, Intent *intent, guint index)
{
  split_piece (intent, index);
  include_piece (intent, index);
  include_piece (intent, index + 1);
  intent->cut_in_pass = intents->pass;
}

/* Works on piece @i of @a and piece @j of @b, which are there at the same time. */
typedef enum
{
  PIECES_APART,
  PIECES_CHANGED, /* look at the two places again */
  PIECES_MEET,
} Outcome;

typedef Outcome (*PartFunc) (const SkeinIntents *intents, Intent *a, guint i, Intent *b, guint j);

static Outcome
part_by_cutting (const SkeinIntents *intents, Intent *a, guint i, Intent *b, guint j)
{
  double a_s, b_s;

  if (!skein_intent_pieces_meet (get_piece (a, i), get_piece (b, j)))
    return PIECES_APART;

  a_s = get_splittable_s (a, i);
  b_s = get_splittable_s (b, j);
  if (a_s == 0 && b_s == 0)
    return PIECES_MEET;
  if (a_s >= b_s)
    refine_piece (intents, a, i);
  else
    refine_piece (intents, b, j);
  return PIECES_CHANGED;
}

/* Takes a trim back if the intent has no vertex left for it. Returns whether it stands. */
static gboolean
pay_for_trim (Intent *intent, SkeinIntentPiece *piece, guint n_vertices_before)
{
  if (skein_intent_piece_count_vertices (piece) == n_vertices_before)
    return TRUE;
  if (intent->n_vertices < SKEIN_INTENT_MAX_VERTICES)
    {
      intent->n_vertices++;
      return TRUE;
    }
  g_array_set_size (piece->trims, piece->trims->len - 1);
  return FALSE;
}

static Outcome
part_by_trimming (const SkeinIntents *intents, Intent *a, guint i, Intent *b, guint j)
{
  SkeinIntentPiece *first = get_piece (a, i), *second = get_piece (b, j);
  guint n_first = skein_intent_piece_count_vertices (first);
  guint n_second = skein_intent_piece_count_vertices (second);
  gboolean first_stands, second_stands;

  if (skein_intent_pieces_meet (first, second))
    return PIECES_MEET;

  skein_intent_pieces_trim (first, second);
  first_stands = pay_for_trim (a, first, n_first);
  second_stands = pay_for_trim (b, second, n_second);
  return first_stands && second_stands ? PIECES_APART : PIECES_MEET;
}

/* Walks through both intents in the order of time. Stops and returns FALSE where they meet. */
static gboolean
part_intents (const SkeinIntents *intents, Intent *a, Intent *b, PartFunc part)
{
  guint first = 0;

  for (guint i = 0; i < a->pieces->len && first < b->pieces->len; i++)
    {
      guint j = first;

      while (j < b->pieces->len
             && !skein_intent_piece_precedes (get_piece (a, i), get_piece (b, j)))
        {
          Outcome outcome;

          if (skein_intent_piece_precedes (get_piece (b, j), get_piece (a, i)))
            {
              first = ++j;
              continue;
            }
          outcome = part (intents, a, i, b, j);
          if (outcome == PIECES_MEET)
            return FALSE;
          if (outcome == PIECES_APART)
            j++;
        }
    }
  return TRUE;
}

typedef void (*PairFunc) (const SkeinIntents *intents, Intent *a, Intent *b);

static void
cut_pair (const SkeinIntents *intents, Intent *a, Intent *b)
{
  if (MAX (a->cut_in_pass, b->cut_in_pass) + 1 >= intents->pass)
    part_intents (intents, a, b, part_by_cutting);
}

static void
trim_pair (const SkeinIntents *intents, Intent *a, Intent *b)
{
  if (part_intents (intents, a, b, part_by_trimming))
    return;
  g_ptr_array_add (a->met, (gpointer)b->operation);
  g_ptr_array_add (b->met, (gpointer)a->operation);
}

static void
visit_neighbours (const SkeinIntents *intents, PairFunc visit, GCancellable *cancellable)
{
  for (guint k = 0; k < intents->all->len && !g_cancellable_is_cancelled (cancellable); k++)
    for (guint n = k + 1; n < intents->all->len; n++)
      {
        Intent *a = intents->all->pdata[k], *b = intents->all->pdata[n];

        if (skein_intent_piece_precedes (get_piece (a, a->pieces->len - 1), get_piece (b, 0)))
          break;
        if (skein_box_overlaps (a->box, b->box))
          visit (intents, a, b);
      }
}

static gboolean
was_any_cut (const SkeinIntents *intents)
{
  for (guint k = 0; k < intents->all->len; k++)
    if (((const Intent *)intents->all->pdata[k])->cut_in_pass == intents->pass)
      return TRUE;
  return FALSE;
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  return skein_compare (get_piece (*(Intent *const *)a, 0)->time_s.from,
                        get_piece (*(Intent *const *)b, 0)->time_s.from);
}

static void
add_intents (SkeinIntents *intents,
             const SkeinScenario *plan,
             SkeinGeoid *geoid,
             GCancellable *cancellable)
{
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (plan);

  for (guint k = 0; k < plan->operations->len && !g_cancellable_is_cancelled (cancellable); k++)
    {
      const SkeinOperation *operation = plan->operations->pdata[k];
      SkeinIntentPath path = { .buffer = skein_scenario_get_performance (plan, operation).buffer };
      Intent *intent;

      if (!skein_flight_is_flown (flights[k])
          || !skein_waypoints_are_in_order (flights[k]->waypoints))
        continue;
      path.points = project_flight (&intents->projection, geoid, flights[k]->waypoints,
                                    plan->airspace.pad_clear_s);
      intent = intent_new (operation->item.id, path);
      g_ptr_array_add (intents->all, intent);
      g_hash_table_insert (intents->by_operation, operation->item.id, intent);
    }
  g_ptr_array_sort (intents->all, compare_starts);
}

SkeinIntents *
skein_intents_new (const SkeinScenario *plan, GCancellable *cancellable, GError **error)
{
  g_autoptr (SkeinGeoid) geoid = NULL;
  g_autoptr (SkeinIntents) intents = NULL;
  g_autoptr (SkeinWorld) world = NULL;

  g_return_val_if_fail (plan != NULL, NULL);

  geoid = skein_geoid_new (error);
  if (geoid == NULL || (world = skein_world_new (plan, error)) == NULL)
    return NULL;

  intents = g_new0 (SkeinIntents, 1);
  intents->projection = world->ground.projection;
  intents->all = g_ptr_array_new_with_free_func (free_intent);
  intents->by_operation = g_hash_table_new (g_str_hash, g_str_equal);
  add_intents (intents, plan, geoid, cancellable);

  /* Half of a bent piece can stick out of the whole, so those that were cut are looked at again. */
  do
    {
      intents->pass++;
      visit_neighbours (intents, cut_pair, cancellable);
    }
  while (was_any_cut (intents));
  visit_neighbours (intents, trim_pair, cancellable);

  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL
                                                                   : g_steal_pointer (&intents);
}

void
skein_intents_free (SkeinIntents *intents)
{
  g_hash_table_unref (intents->by_operation);
  g_ptr_array_unref (intents->all);
  g_free (intents);
}

static void
clear_volume (gpointer volume)
{
  g_array_unref (((SkeinIntentVolume *)volume)->outline);
}

GArray *
skein_intents_dup_volumes (const SkeinIntents *intents, const char *operation)
{
  const Intent *intent = g_hash_table_lookup (intents->by_operation, operation);
  GArray *volumes;

  g_return_val_if_fail (intent != NULL, NULL);

  volumes = g_array_new (FALSE, FALSE, sizeof (SkeinIntentVolume));
  g_array_set_clear_func (volumes, clear_volume);
  for (guint k = 0; k < intent->pieces->len; k++)
    {
      const SkeinIntentPiece *piece = get_piece (intent, k);
      g_autoptr (GArray) corners = skein_intent_piece_dup_outline (piece);
      SkeinIntentVolume volume = { .outline = g_array_new (FALSE, FALSE, sizeof (SkeinLonLat)),
                                   .heights_m = piece->heights_m,
                                   .time_s = piece->time_s };

      for (guint n = 0; n < corners->len; n++)
        {
          SkeinLonLat corner =
              skein_unproject (&intents->projection, g_array_index (corners, SkeinVec2, n));

          g_array_append_val (volume.outline, corner);
        }
      g_array_append_val (volumes, volume);
    }
  return volumes;
}

const GPtrArray *
skein_intents_get_met (const SkeinIntents *intents, const char *operation)
{
  const Intent *intent = g_hash_table_lookup (intents->by_operation, operation);

  g_return_val_if_fail (intent != NULL, NULL);

  return intent->met;
}
