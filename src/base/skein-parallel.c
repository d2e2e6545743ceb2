/* The caller and its helpers take a loop's turns in chunks, from one atomic counter. */

#include "base/skein-parallel.h"

#include "base/skein-memory.h"

#include <stdatomic.h>

#define MAX_THREADS 64
/* The planner runs many loops of under a millisecond. Waking a sleeping thread for each, as
 * GThreadPool does, would eat the gain, so an idle helper first stays awake for this long. */
#define SPIN_US 300

struct _SkeinTeam
{
  guint size;
  GPtrArray *threads;
  GMutex mutex;
  GCond wake;
  atomic_uint n_started;

  SkeinTeamFunc func;
  gpointer data;
  guint n_items, chunk;
  atomic_uint next_item;

  /* Odd while a loop is open. A helper counts itself in and then looks again, so the caller
   * never waits for one that was not running. */
  atomic_uint round;
  atomic_uint n_inside;
  atomic_bool stopping;
};

static void
take_turns (SkeinTeam *team, guint worker)
{
  guint first;

  while ((first = atomic_fetch_add (&team->next_item, team->chunk)) < team->n_items)
    for (guint item = first; item < MIN (first + team->chunk, team->n_items); item++)
      team->func (item, worker, team->data);
}

static guint
await_round (SkeinTeam *team, guint seen)
{
  gint64 sleep_at_us = g_get_monotonic_time () + SPIN_US;

  while (team->round == seen && g_get_monotonic_time () < sleep_at_us)
    g_thread_yield ();
  if (team->round == seen)
    {
      g_mutex_lock (&team->mutex);
      while (team->round == seen)
        g_cond_wait (&team->wake, &team->mutex);
      g_mutex_unlock (&team->mutex);
    }
  return team->round;
}

static gpointer
help (gpointer data)
{
  SkeinTeam *team = data;
  guint worker = ++team->n_started, seen = 0;

  skein_memory_prepare_thread ();
  while (!team->stopping)
    {
      seen = await_round (team, seen);
      if (seen % 2 == 0)
        continue;
      team->n_inside++;
      if (team->round == seen)
        take_turns (team, worker);
      team->n_inside--;
    }
  return NULL;
}

static void
advance_round (SkeinTeam *team, guint by)
{
  g_mutex_lock (&team->mutex);
  team->round += by;
  g_cond_broadcast (&team->wake);
  g_mutex_unlock (&team->mutex);
}

SkeinTeam *
skein_team_new (guint n_threads)
{
  SkeinTeam *team = g_new0 (SkeinTeam, 1);

  team->size = MIN (n_threads > 0 ? n_threads : g_get_num_processors (), MAX_THREADS);
  team->threads = g_ptr_array_new ();
  g_mutex_init (&team->mutex);
  g_cond_init (&team->wake);
  return team;
}

void
skein_team_free (SkeinTeam *team)
{
  team->stopping = TRUE;
  advance_round (team, 2);
  for (guint k = 0; k < team->threads->len; k++)
    g_thread_join (team->threads->pdata[k]);
  g_ptr_array_unref (team->threads);
  g_mutex_clear (&team->mutex);
  g_cond_clear (&team->wake);
  g_free (team);
}

guint
skein_team_get_size (const SkeinTeam *team)
{
  return team->size;
}

void
skein_team_run (SkeinTeam *team, guint n_items, SkeinTeamFunc func, gpointer data)
{
  if (team == NULL || team->size == 1 || n_items < 2)
    {
      for (guint item = 0; item < n_items; item++)
        func (item, 0, data);
      return;
    }

  team->func = func;
  team->data = data;
  team->n_items = n_items;
  team->chunk = 1 + n_items / (64 * team->size);
  team->next_item = 0;
  advance_round (team, 1);
  while (team->threads->len + 1 < MIN (team->size, n_items))
    g_ptr_array_add (team->threads, g_thread_new ("skein-team", help, team));

  take_turns (team, 0);
  team->round++;
  while (team->n_inside > 0)
    g_thread_yield ();
}
