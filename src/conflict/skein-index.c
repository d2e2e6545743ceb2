/* A hash table of cells, each a square of ground during a slot of time. A move is listed in every
 * cell that its sphere touches, so two moves that conflict share one. Cells whose keys collide
 * share a list, which costs a few needless tests and never a missed one. */

#include "conflict/skein-index.h"

#include <string.h>

/* A slot lasts as long as crossing a cell takes at this speed. */
#define CELL_CROSSING_MPS 9
/* A move that would touch more cells, such as a day's hover, is tested against everything. */
#define MAX_CELLS 4096
#define N_RECENT 32
/* Stripes of this many slots go to the tables in turn, so that threads can fill them apart. */
#define STRIPE_LOG2 4
#define N_TABLES 8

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
  char apart[64]; /* keeps threads off each other's cache lines */
} Table;

/* A move that is yet to be listed, with a bit for each table that it goes in. */
typedef struct
{
  guint32 move, tables;
} Staged;

struct _SkeinIndex
{
  double per_m, slot_s;
  Table tables[N_TABLES];
  GArray *staged;
  GArray *moves;     /* of SkeinMove */
  GArray *owners;    /* of Range, in the moves */
  GArray *oversized; /* of guint32 */
};

/* The cells that a sphere's move touches, slot by slot. */
typedef struct
{
  const SkeinPoint *from, *to;
  SkeinVec2 velocity; /* in cells a second */
  double radius;      /* in cells */
  gint64 slot, last_slot;
  gint32 x, y, low_x, high_x, high_y;
} Walk;

typedef struct
{
  const SkeinPoint *from, *to;
  double radius_m;
  SkeinMoveFunc func;
  gpointer data;
  double enough_s;          /* slots that begin after this are left out */
  guint32 first_move;       /* those before it are left out */
  guint32 recent[N_RECENT]; /* one more than the moves last tested */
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
            double radius_m)
{
  double scale = index->per_m / (to->t - from->t),
         within_s = skein_min (index->slot_s, to->t - from->t);

  *walk = (Walk){ from,
                  to,
                  { (to->x - from->x) * scale, (to->y - from->y) * scale },
                  radius_m * index->per_m,
                  round_down (from->t / index->slot_s) - 1,
                  round_down (to->t / index->slot_s) };
  return (double)(walk->last_slot - walk->slot)
             * (fabs (walk->velocity.x) * within_s + 2 * walk->radius + 1)
             * (fabs (walk->velocity.y) * within_s + 2 * walk->radius + 1)
         <= MAX_CELLS;
}

static inline void
walk_enter_slot (Walk *walk, const SkeinIndex *index)
{
  SkeinVec2 origin = { walk->from->x * index->per_m, walk->from->y * index->per_m };
  double begin_s = skein_max ((double)walk->slot * index->slot_s, walk->from->t) - walk->from->t;
  double end_s = skein_min ((double)(walk->slot + 1) * index->slot_s, walk->to->t) - walk->from->t;
  SkeinBox box =
      skein_box_grow (skein_box_around (skein_vec2_step (origin, walk->velocity, begin_s),
                                        skein_vec2_step (origin, walk->velocity, end_s)),
                      walk->radius);

  walk->x = walk->low_x = (gint32)round_down (box.low.x);
  walk->y = (gint32)round_down (box.low.y);
  walk->high_x = (gint32)round_down (box.high.x);
  walk->high_y = (gint32)round_down (box.high.y);
}

/* The next cell's key, or 0 after the last. */
static inline guint32
walk_next (Walk *walk, const SkeinIndex *index)
{
  if (walk->x < walk->high_x)
    walk->x++;
  else if (walk->y < walk->high_y)
    {
      walk->x = walk->low_x;
      walk->y++;
    }
  else if (walk->slot++ < walk->last_slot)
    walk_enter_slot (walk, index);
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

static inline guint
get_table_number (gint64 slot)
{
  return ((guint64)slot >> STRIPE_LOG2) % N_TABLES;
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

  return walk_begin (walk, index, &move->from, &move->to, move->radius_m);
}

static void
stage_move (SkeinIndex *index, guint32 number)
{
  Staged staged = { number };
  Walk walk;

  if (!walk_begin_move (&walk, index, number))
    {
      g_array_append_val (index->oversized, number);
      return;
    }
  while (walk.slot++ < walk.last_slot)
    staged.tables |= 1U << get_table_number (walk.slot);
  g_array_append_val (index->staged, staged);
}

static void
fill_table (guint item, guint worker, gpointer data)
{
  SkeinIndex *index = data;

  for (guint k = 0; k < index->staged->len; k++)
    {
      Staged staged = g_array_index (index->staged, Staged, k);
      Walk walk;
      guint32 key;

      if ((staged.tables & 1U << item) == 0)
        continue;
      walk_begin_move (&walk, index, staged.move);
      while ((key = walk_next (&walk, index)) != 0)
        if (get_table_number (walk.slot) == item)
          add_to_cell (&index->tables[item], key, staged.move);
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
  while ((key = walk_next (&walk, index)) != 0)
    {
      Table *table = &index->tables[get_table_number (walk.slot)];
      Cell *cell = find_cell (table, key);

      drop_from_list (table->pool + cell->first, cell->count--, number);
    }
}

SkeinIndex *
skein_index_new (double spacing_m)
{
  SkeinIndex *index = g_new0 (SkeinIndex, 1);
  double cell_m = skein_clamp (1.25 * spacing_m, 96, 1500);

  index->per_m = 1 / cell_m;
  index->slot_s = cell_m / CELL_CROSSING_MPS;
  index->staged = g_array_new (FALSE, FALSE, sizeof (Staged));
  index->moves = g_array_new (FALSE, FALSE, sizeof (SkeinMove));
  index->owners = g_array_new (FALSE, TRUE, sizeof (Range));
  index->oversized = g_array_new (FALSE, FALSE, sizeof (guint32));
  return index;
}

void
skein_index_free (SkeinIndex *index)
{
  for (guint k = 0; k < N_TABLES; k++)
    {
      g_free (index->tables[k].cells);
      g_free (index->tables[k].pool);
    }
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
                   double radius_m,
                   double stays_s)
{
  SkeinMove move = { .radius_m = radius_m, .owner = owner };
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
      move.is_first = range->count == 0;
      g_array_index (index->moves, SkeinMove, range->first + range->count) = move;
      stage_move (index, range->first + range->count++);
    }
  if (range->count > 0)
    g_array_index (index->moves, SkeinMove, range->first + range->count - 1).is_last = TRUE;
}

void
skein_index_commit (SkeinIndex *index, SkeinTeam *team)
{
  guint32 tables = 0;

  for (guint k = 0; k < index->staged->len; k++)
    tables |= g_array_index (index->staged, Staged, k).tables;
  if ((tables & (tables - 1)) != 0)
    skein_team_run (team, N_TABLES, fill_table, index);
  else if (tables != 0)
    fill_table (g_bit_nth_lsf (tables, -1), 0, index);
  g_array_set_size (index->staged, 0);
}

void
skein_index_add (SkeinIndex *index,
                 guint owner,
                 const SkeinTrack *track,
                 double radius_m,
                 double stays_s)
{
  skein_index_stage (index, owner, track, radius_m, stays_s);
  skein_index_commit (index, NULL);
}

static inline gboolean
are_apart (double a0, double a1, double b0, double b1, double gap)
{
  return (skein_min (a0, a1) - gap >= skein_max (b0, b1))
         | (skein_min (b0, b1) - gap >= skein_max (a0, a1));
}

static gboolean
test_move (const SkeinMove *move, Query *query)
{
  const SkeinPoint *a = query->from, *b = query->to;
  double separation_m = query->radius_m + move->radius_m;
  SkeinApproach approach;

  if ((move->to.t <= a->t) | (move->from.t >= b->t)
      | are_apart (a->x, b->x, move->from.x, move->to.x, separation_m)
      | are_apart (a->y, b->y, move->from.y, move->to.y, separation_m)
      | are_apart (a->z, b->z, move->from.z, move->to.z, separation_m))
    return FALSE;
  return skein_moves_conflict (a, b, &move->from, &move->to, separation_m, &approach)
         && (query->func == NULL || query->func (move, &approach, query->data));
}

static inline gboolean
test_once (const SkeinIndex *index, Query *query, guint32 number)
{
  if (number < query->first_move || query->recent[number % N_RECENT] == number + 1)
    return FALSE;
  query->recent[number % N_RECENT] = number + 1;
  return test_move (&g_array_index (index->moves, SkeinMove, number), query);
}

static gboolean
test_all (const SkeinIndex *index, Query *query)
{
  for (guint owner = 0; owner < index->owners->len; owner++)
    {
      Range range = g_array_index (index->owners, Range, owner);

      for (guint k = 0; k < range.count; k++)
        if (test_once (index, query, range.first + k))
          return TRUE;
    }
  return FALSE;
}

static gboolean
run_query (const SkeinIndex *index, Query *query)
{
  Walk walk;
  guint32 key;

  if (query->to->t <= query->from->t || index->moves->len == 0)
    return FALSE;
  if (!walk_begin (&walk, index, query->from, query->to, query->radius_m))
    return test_all (index, query);

  for (guint k = 0; k < index->oversized->len; k++)
    if (test_once (index, query, g_array_index (index->oversized, guint32, k)))
      return TRUE;
  while ((key = walk_next (&walk, index)) != 0
         && (double)walk.slot * index->slot_s <= query->enough_s)
    {
      const Table *table = &index->tables[get_table_number (walk.slot)];
      const Cell *cell = table->cells != NULL ? find_cell (table, key) : NULL;

      for (guint k = 0; cell != NULL && k < cell->count; k++)
        if (test_once (index, query, table->pool[cell->first + k]))
          return TRUE;
    }
  return FALSE;
}

gboolean
skein_index_find (const SkeinIndex *index,
                  const SkeinPoint *from,
                  const SkeinPoint *to,
                  double radius_m,
                  SkeinMoveFunc func,
                  gpointer data)
{
  Query query = { from, to, radius_m, func, data, INFINITY };

  return run_query (index, &query);
}

gboolean
skein_index_find_along (const SkeinIndex *index,
                        const SkeinTrack *track,
                        double radius_m,
                        double stays_s,
                        SkeinMoveFunc func,
                        gpointer data)
{
  for (guint k = 0; k < track->n_points; k++)
    {
      SkeinPoint from, to;

      skein_track_get_move (track, k, stays_s, &from, &to);
      if (skein_index_find (index, &from, &to, radius_m, func, data))
        return TRUE;
    }
  return FALSE;
}

void
skein_index_find_later (const SkeinIndex *index,
                        guint owner,
                        double radius_m,
                        SkeinMoveFunc func,
                        gpointer data)
{
  Range range =
      owner < index->owners->len ? g_array_index (index->owners, Range, owner) : (Range){ 0 };

  for (guint k = 0; k < range.count; k++)
    {
      const SkeinMove *move = &g_array_index (index->moves, SkeinMove, range.first + k);
      Query query = {
        &move->from, &move->to, radius_m, func, data, INFINITY, range.first + range.room
      };

      run_query (index, &query);
    }
}

typedef struct
{
  Query query;
  SkeinMoveFunc ignores;
  gpointer data;
  const SkeinMove *move;
  SkeinApproach approach;
} Earliest;

static gboolean
keep_earliest (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  Earliest *earliest = data;

  if (approach->during.from < earliest->query.enough_s
      && (earliest->ignores == NULL || !earliest->ignores (move, approach, earliest->data)))
    {
      earliest->query.enough_s = approach->during.from;
      earliest->move = move;
      earliest->approach = *approach;
    }
  return FALSE;
}

const SkeinMove *
skein_index_find_first (const SkeinIndex *index,
                        const SkeinPoint *from,
                        const SkeinPoint *to,
                        double radius_m,
                        SkeinMoveFunc ignores,
                        gpointer data,
                        SkeinApproach *approach)
{
  Earliest earliest = { { from, to, radius_m, keep_earliest, &earliest, INFINITY }, ignores, data };

  run_query (index, &earliest.query);
  *approach = earliest.approach;
  return earliest.move;
}
