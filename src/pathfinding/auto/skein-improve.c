/* Large neighbourhood search. It takes a flight that lost time to others, finds who is in the way
 * of a better route, plans those together, and keeps the result if the sum is lower. So the plan is
 * valid at every moment. */

#include "pathfinding/auto/skein-improve.h"

#define BATCH 16
#define TRIAL_LEGS 24
#define WORTH_S 0.02
/* Polishing is for one flight in this many, and for no small loss. A whole fleet that is small can
 * afford more: the budget over its size. */
#define POLISH_ONE_IN 40
#define POLISH_BUDGET 32000
#define POLISH_ROUNDS 3
#define POLISH_LOSS_S 3

typedef struct
{
  guint task;
  double loss_s;
} Loser;

typedef struct
{
  SkeinFleet *fleet;
  GArray *losers;
  guint first;   /* the batch's first loser */
  guint32 round; /* all but round 0 make random choices */
  SkeinTrial trials[BATCH];
} Campaign;

/* Which flights to think away, so as to see who is in a better route's way. */
typedef struct
{
  const SkeinTask *tasks;
  guint task;
  guint32 seed, odds; /* out of 256 */
} Wish;

static guint32
scramble (guint32 value)
{
  value = (value ^ (value >> 16)) * 0x7feb352d;
  value = (value ^ (value >> 15)) * 0x846ca68b;
  return value ^ (value >> 16);
}

static gboolean
is_wished_away (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  const Wish *wish = data;

  return move->owner == wish->task
         || (wish->tasks[move->owner].priority <= wish->tasks[wish->task].priority
             && scramble (wish->seed + move->owner) % 256 < wish->odds);
}

static void
try_neighbourhood (guint item, guint worker, gpointer data)
{
  Campaign *campaign = data;
  SkeinFleet *fleet = campaign->fleet;
  const SkeinTask *tasks = fleet->problem->tasks;
  Loser loser = g_array_index (campaign->losers, Loser, campaign->first + item);
  guint32 seed = scramble (loser.task * 7919 + campaign->round);
  Wish wish = { tasks, loser.task, seed, campaign->round == 0 ? 256 : 64 + seed % 256 };
  SkeinReservationTable table = skein_fleet_get_table (fleet, is_wished_away, &wish);
  SkeinEffort effort = { .max_legs = TRIAL_LEGS };
  SkeinTrial *trial = &campaign->trials[item];
  g_auto (SkeinRoute) wished = { 0 };

  /* Half the trials cruise clear of the floor. */
  if (campaign->round > 0 && (seed >> 16) % 2 == 0)
    effort.lift_m = skein_fleet_get_effort (fleet, loser.task).lift_m;
  *trial = (SkeinTrial){ .members = { loser.task }, .n_members = 1 };
  effort.max_cost_s = skein_fleet_get_cost_s (fleet, loser.task) - WORTH_S;
  if (!skein_planner_run (fleet->planners[worker], &tasks[loser.task], &table, effort, &wished))
    return;
  skein_fleet_add_blockers (fleet, &wished.track, trial);

  /* A flight of higher priority never pays for a lower one's gain. */
  effort.max_cost_s = -WORTH_S;
  for (guint k = 0; k < trial->n_members; k++)
    {
      if (tasks[trial->members[k]].priority != tasks[loser.task].priority)
        trial->members[k--] = trial->members[--trial->n_members];
      else
        effort.max_cost_s += skein_fleet_get_cost_s (fleet, trial->members[k]);
    }
  skein_fleet_try (fleet, worker, trial, effort);
}

static int
compare_losers (gconstpointer first, gconstpointer second)
{
  const Loser *a = first, *b = second;

  return a->loss_s != b->loss_s ? skein_compare (b->loss_s, a->loss_s)
                                : skein_compare (a->task, b->task);
}

/* Lists the flights that lose time to others, the worst first. Returns the plan's cost. */
static double
list_losers (Campaign *campaign, double least_loss_s)
{
  const SkeinFleet *fleet = campaign->fleet;
  double total_s = 0;

  g_array_set_size (campaign->losers, 0);
  for (guint k = 0; k < fleet->problem->n_tasks; k++)
    {
      double cost_s = skein_fleet_get_cost_s (fleet, k);
      Loser loser = { k, cost_s - fleet->ideal_s[k] };

      total_s += isfinite (cost_s) ? cost_s : 0;
      if (isfinite (cost_s) && fleet->ideal_s[k] > 0 && loser.loss_s > least_loss_s)
        g_array_append_val (campaign->losers, loser);
    }
  g_array_sort (campaign->losers, compare_losers);
  return total_s;
}

static gboolean
must_stop (const SkeinRun *run)
{
  return g_cancellable_is_cancelled (run->cancellable)
         || skein_run_is_over (run, run->options.time_limit_s);
}

/* Returns the time saved. */
static double
run_batch (Campaign *campaign)
{
  SkeinFleet *fleet = campaign->fleet;
  guint count = MIN (BATCH, campaign->losers->len - campaign->first);
  double saved_s = 0;

  skein_team_run (fleet->run->team, count, try_neighbourhood, campaign);
  for (SkeinTrial *trial = campaign->trials; trial < campaign->trials + count; trial++)
    {
      double before_s = 0;

      for (guint k = 0; k < trial->n_members; k++)
        before_s += skein_fleet_get_cost_s (fleet, trial->members[k]);
      if (!skein_fleet_adopt (fleet, trial))
        continue;
      saved_s += before_s;
      for (guint k = 0; k < trial->n_members; k++)
        saved_s -= skein_fleet_get_cost_s (fleet, trial->members[k]);
    }
  skein_fleet_end_batch (fleet);
  campaign->first += count;
  return saved_s;
}

static guint
count_polishings (const SkeinFleet *fleet)
{
  guint n_tasks = fleet->problem->n_tasks,
        n_operations = fleet->run->world->scenario->operations->len;

  if (n_tasks == 0 || n_tasks < n_operations)
    return n_tasks / POLISH_ONE_IN;
  return MAX (n_tasks / POLISH_ONE_IN, POLISH_BUDGET / n_tasks);
}

void
skein_fleet_polish (SkeinFleet *fleet)
{
  g_autoptr (GArray) losers = g_array_new (FALSE, FALSE, sizeof (Loser));
  Campaign campaign = { fleet, losers };
  guint n_left = count_polishings (fleet);

  for (campaign.round = 0; campaign.round < POLISH_ROUNDS && n_left > 0; campaign.round++)
    {
      list_losers (&campaign, POLISH_LOSS_S);
      /* In a thick crowd so few trials gain nothing to speak of. */
      for (guint k = losers->len; k > 0; k--)
        if (skein_fleet_get_crowd (fleet, g_array_index (losers, Loser, k - 1).task)
            == SKEIN_CROWD_THICK)
          g_array_remove_index (losers, k - 1);
      g_array_set_size (losers, MIN (losers->len, n_left));
      n_left -= losers->len;
      for (campaign.first = 0;
           campaign.first < losers->len && !g_cancellable_is_cancelled (fleet->run->cancellable);)
        run_batch (&campaign);
    }
}

static void
find_ideal (guint item, guint worker, gpointer data)
{
  SkeinFleet *fleet = data;
  const SkeinTask *task = &fleet->problem->tasks[item];
  SkeinReservationTable table = { .fixed = fleet->problem->fixed };
  SkeinEffort effort = { .max_legs = TRIAL_LEGS, .max_cost_s = INFINITY };
  g_auto (SkeinRoute) alone = { 0 };

  if (!g_cancellable_is_cancelled (fleet->run->cancellable)
      && skein_planner_run (fleet->planners[worker], task, &table, effort, &alone))
    fleet->ideal_s[item] = skein_route_get_cost_s (&alone, task);
}

void
skein_fleet_improve (SkeinFleet *fleet)
{
  const SkeinRun *run = fleet->run;
  g_autoptr (GArray) losers = g_array_new (FALSE, FALSE, sizeof (Loser));
  Campaign campaign = { fleet, losers };
  double limit_s = run->options.time_limit_s;

  skein_team_run (run->team, fleet->problem->n_tasks, find_ideal, fleet);
  for (campaign.round = 1; !must_stop (run); campaign.round++)
    {
      double cost_s = list_losers (&campaign, 2 * WORTH_S);

      if (losers->len == 0)
        return;
      /* Most rounds go to the flights that have most to gain. */
      if (campaign.round % 4 != 0)
        g_array_set_size (losers, (losers->len + 2) / 3);
      for (campaign.first = 0; campaign.first < losers->len && !must_stop (run);)
        {
          cost_s -= run_batch (&campaign);
          skein_run_report (run, SKEIN_STAGE_IMPROVING,
                            skein_min ((double)(g_get_monotonic_time () - run->started_us)
                                           / G_USEC_PER_SEC / limit_s,
                                       1),
                            cost_s);
        }
    }
}
