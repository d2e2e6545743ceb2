/* Hash tables of cells, each a square of ground during a slot of time. A move is listed in every
 * cell that its buffer touches, margin in time included, so two moves that conflict share one.
 * Cells whose keys collide share a list, which costs a few needless tests and never a missed one.
 *
 * Slots go to the tables in turn. So the cells of one time of day lie together in memory, however
 * long the schedule, and threads can fill the tables apart. */

#include "conflict/skein-index.h"

#include <string.h>

/* A slot lasts as long as crossing a cell takes at this speed. */
#define CELL_CROSSING_MPS 9
/* A move that would touch more cells, such as a day's hover, is tested against everything. */
#define MAX_CELLS 4096
/* A query that is wide against the cells meets the same moves often, and so remembers more. */
#define FEW_RECENT 32
#define MANY_RECENT 512
#define WIDE_CELLS 0.4
#define MAX_CANDIDATES 64
#define OWNERS_PER_TABLE 16
#define MAX_TABLES 16384
#define USUAL_MOVES 12
/* Fewer staged moves than this are not worth sharing among threads. */
#define MIN_SHARED_MOVES 64
/* Keeps the quick test's rounding on the safe side of the exact test's. */
#define SIEVE_MARGIN_M 0.01

typedef struct
{
  guint32 key;   /* 0 while the place in the table is free */
  guint32 first; /* in the pool */
  guint32 count : 27;
  guint32 room_log2 : 5;
} Cell;

typedef struct
{
  guint first, count, room;
} Range;

typedef struct
{
  Cell *cells; /* NULL while it is empty */
  guint n_cells, size_log2;
  guint32 *pool; /* the cells' lists of moves */
  guint pool_used, pool_room;
  char apart[32]; /* fills a cache line, to keep threads off each other's */
} Table;

struct _SkeinIndex
{
  double per_m, slot_s;
  double end_s;
  Table *tables;
  guint n_tables;    /* a power of two */
  guint n_shares;    /* likewise; of the commit in hand */
  GArray *staged;    /* of guint32: moves that are yet to be listed */
  GArray *moves;     /* of SkeinMove */
  GArray *owners;    /* of Range, in the moves */
  GArray *oversized; /* of guint32 */
};

/* The cells that a move's buffer touches, slot by slot. */
typedef struct
{
  const SkeinPoint *from, *to;
  SkeinVec2 velocity; /* in cells a second */
  double radius;      /* in cells */
  double margin_s;
  gint64 slot, last_slot;
  gint32 x, y, low_x, high_x, high_y;
} Walk;

typedef struct
{
  const SkeinPoint *from, *to;
  SkeinBuffer buffer;
  SkeinMoveFunc func;
  gpointer data;
  gboolean is_exact;  /* whether a move must conflict to be reported */
  guint32 first_move; /* those before it are left out */
  guint32 *recent;    /* one more than the moves last tested, by their lowest bits */
  guint32 recent_mask;
  double velocity[2], speed_mps; /* over the ground */
} Query;

/* floor() is a library call on the baseline x86-64. */
static inline gint64
round_down (double value)
{
  gint64 whole = (gint64)value;

  return whole - (value < (double)whole);
}

/* Returns FALSE if the move is oversized. */
static gboolean
walk_begin (Walk *walk,
            const SkeinIndex *index,
            const SkeinPoint *from,
            const SkeinPoint *to,
            const SkeinBuffer *buffer)
{
  double scale = index->per_m / (to->t - from->t);
  double within_s = skein_min (index->slot_s + 2 * buffer->time_s, to->t - from->t);

  *walk = (Walk){ .from = from,
                  .to = to,
                  .velocity = { (to->x - from->x) * scale, (to->y - from->y) * scale },
                  .radius = buffer->horizontal_m * index->per_m,
                  .margin_s = buffer->time_s,
                  .slot = round_down ((from->t - buffer->time_s) / index->slot_s),
                  .last_slot = round_down ((to->t + buffer->time_s) / index->slot_s) };
  return (double)(walk->last_slot - walk->slot + 1)
             * (fabs (walk->velocity.x) * within_s + 2 * walk->radius + 1)
             * (fabs (walk->velocity.y) * within_s + 2 * walk->radius + 1)
         <= MAX_CELLS;
}

/* Returns the slot's table. */
static inline Table *
walk_enter_slot (Walk *walk, const SkeinIndex *index)
{
  SkeinVec2 origin = { walk->from->x * index->per_m, walk->from->y * index->per_m };
  double slot_s = (double)walk->slot * index->slot_s;
  double begin_s = skein_max (slot_s - walk->margin_s, walk->from->t) - walk->from->t;
  double end_s = skein_min (slot_s + index->slot_s + walk->margin_s, walk->to->t) - walk->from->t;
  SkeinBox box =
      skein_box_grow (skein_box_around (skein_vec2_step (origin, walk->velocity, begin_s),
                                        skein_vec2_step (origin, walk->velocity, end_s)),
                      walk->radius);

  walk->low_x = (gint32)round_down (box.low.x);
  walk->x = walk->low_x - 1;
  walk->y = (gint32)round_down (box.low.y);
  walk->high_x = (gint32)round_down (box.high.x);
  walk->high_y = (gint32)round_down (box.high.y);
  return &index->tables[(guint64)walk->slot & (index->n_tables - 1)];
}

/* The key of the slot's next cell, or 0 after its last. */
static inline guint32
walk_next (Walk *walk)
{
  if (walk->x < walk->high_x)
    walk->x++;
  else if (walk->y < walk->high_y)
    {
      walk->x = walk->low_x;
      walk->y++;
    }
  else
    return 0;
  return (guint32)(((guint64)walk->x * 0x9e3779b97f4a7c15 + (guint64)walk->y * 0xc2b2ae3d27d4eb4f
                    + (guint64)walk->slot * 0x165667b19e3779f9)
                   >> 32)
         | 1;
}

/* The cell with that key, or the free place for it. */
static inline Cell *
find_cell (const Table *table, guint32 key)
{
  guint32 mask = (1U << table->size_log2) - 1, place = key >> (32 - table->size_log2);

  while (table->cells[place].key != key && table->cells[place].key != 0)
    place = (place + 1) & mask;
  return &table->cells[place];
}

static void
grow_table (Table *table)
{
  g_autofree Cell *old = table->cells;
  gsize old_size = old != NULL ? (gsize)1 << table->size_log2 : 0;

  table->size_log2 = old != NULL ? table->size_log2 + 1 : 7;
  table->cells = g_new0 (Cell, (gsize)1 << table->size_log2);
  for (gsize k = 0; k < old_size; k++)
    if (old[k].key != 0)
      *find_cell (table, old[k].key) = old[k];
}

static void
grow_cell (Table *table, Cell *cell)
{
  cell->room_log2 = cell->count == 0 ? 2 : cell->room_log2 + 1;
  if (table->pool_used + (1U << cell->room_log2) > table->pool_room)
    {
      table->pool_room = 2 * table->pool_room + (64U << cell->room_log2);
      table->pool = g_renew (guint32, table->pool, table->pool_room);
    }
  memcpy (table->pool + table->pool_used, table->pool + cell->first,
          cell->count * sizeof (guint32));
  cell->first = table->pool_used;
  table->pool_used += 1U << cell->room_log2;
}

static void
add_to_cell (Table *table, guint32 key, guint32 move)
{
  Cell *cell;

  if (table->cells == NULL || 2 * table->n_cells >= 1U << table->size_log2)
    grow_table (table);
  cell = find_cell (table, key);
  if (cell->key == 0 || cell->count == 1U << cell->room_log2)
    grow_cell (table, cell);
  table->n_cells += cell->key == 0;
  cell->key = key;
  table->pool[cell->first + cell->count++] = move;
}

/* Takes @move, which is there, out of a list. The rest keep their order. */
static void
drop_from_list (guint32 *list, guint count, guint32 move)
{
  guint k = count - 1;

  while (list[k] != move)
    k--;
  memmove (list + k, list + k + 1, (count - k - 1) * sizeof *list);
}

static gboolean
walk_begin_move (Walk *walk, const SkeinIndex *index, guint32 number)
{
  const SkeinMove *move = &g_array_index (index->moves, SkeinMove, number);

  return walk_begin (walk, index, &move->from, &move->to, &move->buffer);
}

/* A share has the slots, and so the tables, whose number leaves it as the remainder. */
static void
list_share (guint share, guint worker, gpointer data)
{
  SkeinIndex *index = data;

  for (guint k = 0; k < index->staged->len; k++)
    {
      guint32 number = g_array_index (index->staged, guint32, k), key;
      Walk walk;

      if (!walk_begin_move (&walk, index, number))
        {
          if (share == 0)
            g_array_append_val (index->oversized, number);
          continue;
        }
      walk.slot += (gint64)((share - (guint64)walk.slot) & (index->n_shares - 1));
      for (; walk.slot <= walk.last_slot; walk.slot += index->n_shares)
        for (Table *table = walk_enter_slot (&walk, index); (key = walk_next (&walk)) != 0;)
          add_to_cell (table, key, number);
    }
}

static void
unlist_move (SkeinIndex *index, guint32 number)
{
  Walk walk;
  guint32 key;

  if (!walk_begin_move (&walk, index, number))
    {
      drop_from_list ((guint32 *)index->oversized->data, index->oversized->len, number);
      g_array_set_size (index->oversized, index->oversized->len - 1);
      return;
    }
  for (; walk.slot <= walk.last_slot; walk.slot++)
    for (Table *table = walk_enter_slot (&walk, index); (key = walk_next (&walk)) != 0;)
      {
        Cell *cell = find_cell (table, key);

        drop_from_list (table->pool + cell->first, cell->count--, number);
      }
}

SkeinIndex *
skein_index_new (double spacing_m)
{
  return skein_index_sized_new (spacing_m, 0);
}

SkeinIndex *
skein_index_sized_new (double spacing_m, guint n_owners)
{
  SkeinIndex *index = g_new0 (SkeinIndex, 1);
  double cell_m = skein_clamp (1.25 * spacing_m, 96, 1500);

  index->per_m = 1 / cell_m;
  index->slot_s = cell_m / CELL_CROSSING_MPS;
  index->end_s = -INFINITY;
  index->n_tables = 1;
  while (index->n_tables < MIN (n_owners / OWNERS_PER_TABLE, MAX_TABLES))
    index->n_tables *= 2;
  index->tables = g_aligned_alloc0 (index->n_tables, sizeof (Table), 64);
  index->staged = g_array_new (FALSE, FALSE, sizeof (guint32));
  index->moves = g_array_sized_new (FALSE, FALSE, sizeof (SkeinMove), n_owners * USUAL_MOVES);
  index->owners = g_array_sized_new (FALSE, TRUE, sizeof (Range), n_owners);
  index->oversized = g_array_new (FALSE, FALSE, sizeof (guint32));
  return index;
}

void
skein_index_free (SkeinIndex *index)
{
  for (guint k = 0; k < index->n_tables; k++)
    {
      g_free (index->tables[k].cells);
      g_free (index->tables[k].pool);
    }
  g_aligned_free (index->tables);
  g_array_unref (index->staged);
  g_array_unref (index->moves);
  g_array_unref (index->owners);
  g_array_unref (index->oversized);
  g_free (index);
}

void
skein_index_remove (SkeinIndex *index, guint owner)
{
  Range *range;

  if (owner >= index->owners->len)
    return;
  range = &g_array_index (index->owners, Range, owner);
  while (range->count > 0)
    unlist_move (index, range->first + --range->count);
}

void
skein_index_stage (SkeinIndex *index,
                   guint owner,
                   const SkeinTrack *track,
                   SkeinBuffer buffer,
                   double stays_s)
{
  SkeinMove move = { .buffer = buffer, .owner = owner };
  Range *range;

  skein_index_remove (index, owner);
  if (owner >= index->owners->len)
    g_array_set_size (index->owners, owner + 1);
  range = &g_array_index (index->owners, Range, owner);
  if (range->room < track->n_points)
    {
      range->first = index->moves->len;
      range->room = MAX (track->n_points, 2 * range->room);
      g_array_set_size (index->moves, range->first + range->room);
    }

  for (guint k = 0; k < track->n_points; k++)
    {
      skein_track_get_move (track, k, stays_s, &move.from, &move.to);
      if (move.to.t <= move.from.t)
        continue;
      index->end_s = skein_max (index->end_s, move.to.t + buffer.time_s);
      g_array_index (index->moves, SkeinMove, range->first + range->count) = move;
      g_array_append_val (index->staged, (guint32){ range->first + range->count });
      range->count++;
    }
}

void
skein_index_commit (SkeinIndex *index, SkeinTeam *team)
{
  gboolean is_shared = team != NULL && index->staged->len >= MIN_SHARED_MOVES;

  index->n_shares = 1;
  while (is_shared && 2 * index->n_shares <= MIN (skein_team_get_size (team), index->n_tables))
    index->n_shares *= 2;
  skein_team_run (team, index->n_shares, list_share, index);
  g_array_set_size (index->staged, 0);
}

void
skein_index_add (SkeinIndex *index,
                 guint owner,
                 const SkeinTrack *track,
                 SkeinBuffer buffer,
                 double stays_s)
{
  skein_index_stage (index, owner, track, buffer, stays_s);
  skein_index_commit (index, NULL);
}

void
skein_index_add_for (SkeinIndex *index,
                     guint owner,
                     guint other_owner,
                     const SkeinTrack *track,
                     SkeinBuffer buffer)
{
  Range range;

  skein_index_add (index, owner, track, buffer, 0);
  range = g_array_index (index->owners, Range, owner);
  for (guint k = range.first; k < range.first + range.count; k++)
    g_array_index (index->moves, SkeinMove, k).owner = other_owner;
}

/* True of every move that conflicts, and of few others. It has no branch, because which way one
 * would go is a toss-up, and wrong guesses would cost more than all the arithmetic.
 *
 * It compares the two at one moment, from above. For a margin in time, the query's move is drawn
 * out by that long at each end, and widened by as far as it flies in that time. */
static inline gboolean
may_conflict (const Query *query, const SkeinMove *move)
{
  const SkeinPoint *a = query->from, *b = &move->from;
  double margin_s = query->buffer.time_s + move->buffer.time_s;
  double begin_s = skein_max (a->t - margin_s, b->t);
  double lasts_s = skein_min (query->to->t + margin_s, move->to.t) - begin_s;
  double per_s = 1 / (move->to.t - b->t), into_a = begin_s - a->t, into_b = begin_s - b->t;
  double vx = (move->to.x - b->x) * per_s, vy = (move->to.y - b->y) * per_s;
  double x = a->x - b->x + query->velocity[0] * into_a - vx * into_b;
  double y = a->y - b->y + query->velocity[1] * into_a - vy * into_b;
  double dx = query->velocity[0] - vx, dy = query->velocity[1] - vy;
  double along = x * dx + y * dy, speed = dx * dx + dy * dy;
  double reach_m = query->buffer.horizontal_m + move->buffer.horizontal_m
                   + margin_s * query->speed_mps + SIEVE_MARGIN_M;
  double height_m = query->buffer.vertical_m + move->buffer.vertical_m;
  double spare = x * x + y * y - reach_m * reach_m;

  return (lasts_s > 0) & (skein_min (a->z, query->to->z) - skein_max (b->z, move->to.z) < height_m)
         & (skein_min (b->z, move->to.z) - skein_max (a->z, query->to->z) < height_m)
         & ((spare < 0) | (spare + lasts_s * (2 * along + lasts_s * speed) < 0)
            | ((along < 0) & (-along < lasts_s * speed) & (along * along > speed * spare)));
}

static gboolean
test_move (const SkeinMove *move, Query *query)
{
  SkeinApproach approach;

  if (!query->is_exact)
    return query->func (move, NULL, query->data);
  return skein_moves_conflict (query->from, query->to, &move->from, &move->to,
                               skein_separation_between (query->buffer, move->buffer), &approach)
         && (query->func == NULL || query->func (move, &approach, query->data));
}

static gboolean
test_candidates (const SkeinIndex *index, Query *query, const guint32 *numbers, guint count)
{
  const SkeinMove *moves = (const SkeinMove *)index->moves->data;

  for (guint k = 0; k < count; k++)
    if (may_conflict (query, &moves[numbers[k]]) && test_move (&moves[numbers[k]], query))
      return TRUE;
  return FALSE;
}

static inline gboolean
is_fresh (Query *query, guint32 number)
{
  gboolean fresh =
      (number >= query->first_move) & (query->recent[number & query->recent_mask] != number + 1);

  query->recent[number & query->recent_mask] = number + 1;
  return fresh;
}

static gboolean
test_slot (const SkeinIndex *index, Query *query, Walk *walk)
{
  const Table *table = walk_enter_slot (walk, index);
  guint32 candidates[MAX_CANDIDATES], key;
  guint count = 0;

  while (table->cells != NULL && (key = walk_next (walk)) != 0)
    {
      Cell cell = *find_cell (table, key);

      for (guint k = 0; k < cell.count; k++)
        {
          candidates[count] = table->pool[cell.first + k];
          count += is_fresh (query, candidates[count]) ? 1 : 0;
          if (count == MAX_CANDIDATES && test_candidates (index, query, candidates, count))
            return TRUE;
          count %= MAX_CANDIDATES;
        }
    }
  return test_candidates (index, query, candidates, count);
}

static gboolean
test_all (const SkeinIndex *index, Query *query)
{
  for (guint owner = 0; owner < index->owners->len; owner++)
    {
      Range range = g_array_index (index->owners, Range, owner);

      for (guint32 number = MAX (range.first, query->first_move);
           number < range.first + range.count; number++)
        if (test_candidates (index, query, &number, 1))
          return TRUE;
    }
  return FALSE;
}

static gboolean
run_query (const SkeinIndex *index, Query *query)
{
  const SkeinPoint *from = query->from, *to = query->to;
  const guint32 *oversized = (const guint32 *)index->oversized->data;
  guint32 recent[MANY_RECENT];
  gboolean is_stopped = FALSE;
  double per_s;
  Walk walk;

  if (to->t <= from->t || index->moves->len == 0)
    return FALSE;
  per_s = 1 / (to->t - from->t);
  query->velocity[0] = (to->x - from->x) * per_s;
  query->velocity[1] = (to->y - from->y) * per_s;
  query->speed_mps = skein_vec2_length ((SkeinVec2){ query->velocity[0], query->velocity[1] });
  if (!walk_begin (&walk, index, from, to, &query->buffer))
    return test_all (index, query);

  for (guint k = 0; k < index->oversized->len; k++)
    if (oversized[k] >= query->first_move && test_candidates (index, query, &oversized[k], 1))
      return TRUE;
  query->recent_mask = (walk.radius > WIDE_CELLS ? MANY_RECENT : FEW_RECENT) - 1;
  query->recent = memset (recent, 0, (query->recent_mask + 1) * sizeof *recent);
  for (; walk.slot <= walk.last_slot && !is_stopped; walk.slot++)
    is_stopped = test_slot (index, query, &walk);
  query->recent = NULL;
  return is_stopped;
}

gboolean
skein_index_find (const SkeinIndex *index,
                  const SkeinPoint *from,
                  const SkeinPoint *to,
                  SkeinBuffer buffer,
                  SkeinMoveFunc func,
                  gpointer data)
{
  Query query = { from, to, buffer, func, data, .is_exact = TRUE };

  return run_query (index, &query);
}

gboolean
skein_index_find_near (const SkeinIndex *index,
                       const SkeinPoint *from,
                       const SkeinPoint *to,
                       SkeinBuffer buffer,
                       SkeinMoveFunc func,
                       gpointer data)
{
  Query query = { from, to, buffer, func, data, .is_exact = FALSE };

  g_return_val_if_fail (func != NULL, FALSE);

  return run_query (index, &query);
}

gboolean
skein_index_find_along (const SkeinIndex *index,
                        const SkeinTrack *track,
                        SkeinBuffer buffer,
                        double stays_s,
                        SkeinMoveFunc func,
                        gpointer data)
{
  for (guint k = 0; k < track->n_points; k++)
    {
      SkeinPoint from, to;

      skein_track_get_move (track, k, stays_s, &from, &to);
      if (skein_index_find (index, &from, &to, buffer, func, data))
        return TRUE;
    }
  return FALSE;
}

void
skein_index_find_later (const SkeinIndex *index,
                        guint owner,
                        SkeinBuffer buffer,
                        SkeinMoveFunc func,
                        gpointer data)
{
  Range range =
      owner < index->owners->len ? g_array_index (index->owners, Range, owner) : (Range){ 0 };

  for (guint k = 0; k < range.count; k++)
    {
      const SkeinMove *move = &g_array_index (index->moves, SkeinMove, range.first + k);
      Query query = { &move->from,
                      &move->to,
                      buffer,
                      func,
                      data,
                      .is_exact = TRUE,
                      .first_move = range.first + range.room };

      run_query (index, &query);
    }
}

double
skein_index_get_end_s (const SkeinIndex *index)
{
  return index->end_s;
}
