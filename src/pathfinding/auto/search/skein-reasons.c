/* A reason says only what has been shown. What would help is given as what is needed at least,
 * since something else may stand behind the first obstacle. */

#include "config.h"

#include "pathfinding/auto/search/skein-reasons.h"

#include <glib/gi18n-lib.h>

#define MAX_NAMED 4

static char *
describe_closure (const SkeinTask *task, const SkeinDeadlines *deadlines, const char *label)
{
  g_autofree char *until = skein_operation_dup_moment (task->operation, ceil (deadlines->until_s));

  if (isfinite (deadlines->until_s))
    return g_strdup_printf (
        _ ("Zone %s is in its way until %s, longer than its allowed delay and endurance let it wait."),
        label, until);
  if (deadlines->missed == SKEIN_MISSED_TAKEOFF)
    return g_strdup_printf (
        _ ("Zone %s closes its start before it can take off. It needs an earlier departure or another start."),
        label);
  if (deadlines->missed == SKEIN_MISSED_STOP)
    return g_strdup_printf (
        _ ("Zone %s closes its service point before it can have served and left. It needs an earlier departure or another service point."),
        label);
  return g_strdup_printf (
      _ ("Zone %s closes its goal before it can land there. It needs an earlier departure or another goal."),
      label);
}

char *
skein_reason_for_deadlines (const SkeinTask *task, const SkeinDeadlines *deadlines)
{
  g_autofree char *label =
      deadlines->culprit != NULL ? skein_item_dup_label (deadlines->culprit) : NULL;
  g_autofree char *latest =
      skein_operation_dup_moment (task->operation, floor (task->takeoff.until));
  const char *help = _ ("Allow it more delay or endurance, or raise its priority.");

  if (label == NULL)
    return g_strdup (_ ("It cannot land within its allowed delay and endurance."));
  if (deadlines->culprit->kind == SKEIN_ITEM_ZONE && deadlines->missed == SKEIN_MISSED_STOP
      && isinf (deadlines->until_s) && !task->operation->has_service)
    return g_strdup_printf (
        _ ("Zone %s closes one of its stops before it can have hovered and left. It needs an earlier departure or another stop."),
        label);
  if (deadlines->culprit->kind == SKEIN_ITEM_ZONE)
    return describe_closure (task, deadlines, label);
  if (deadlines->culprit->kind == SKEIN_ITEM_TRAFFIC)
    help = _ ("Allow it more delay or endurance.");
  if (deadlines->missed == SKEIN_MISSED_TAKEOFF)
    /* Translators: the last %s is a sentence on what would help. */
    return g_strdup_printf (_ ("No way past %s leaves it room to take off by %s. %s"), label,
                            latest, help);
  if (deadlines->missed == SKEIN_MISSED_STOP)
    /* Translators: the last %s is a sentence on what would help. */
    return g_strdup_printf (
        task->operation->has_service
            ? _ ("No way past %s leaves it room to hover at its service point in time. %s")
            : _ ("No way past %s leaves it room to hover at one of its stops in time. %s"),
        label, help);
  /* Translators: the last %s is a sentence on what would help. */
  return g_strdup_printf (_ ("No way past %s leaves it room to land in time. %s"), label, help);
}

static char *
list_culprits (const GPtrArray *culprits)
{
  GString *list = g_string_new (NULL);

  for (guint k = 0; k < MIN (culprits->len, MAX_NAMED); k++)
    {
      g_autofree char *label = skein_item_dup_label (culprits->pdata[k]);

      g_string_append_printf (list, "%s%s", k > 0 ? ", " : "", label);
    }
  if (culprits->len > MAX_NAMED)
    g_string_append (list, ", …");
  return g_string_free (list, FALSE);
}

/* The zone among the @culprits that lifts first after @from_s, or NULL if none does. */
static const SkeinZone *
find_first_to_lift (const GPtrArray *culprits, double from_s, double *until_s)
{
  const SkeinZone *first = NULL;

  *until_s = INFINITY;
  for (guint k = 0; k < culprits->len; k++)
    {
      const SkeinZone *zone = culprits->pdata[k];

      for (guint n = 0;
           zone->item.kind == SKEIN_ITEM_ZONE && zone->active != NULL && n < zone->active->len; n++)
        {
          double lifts_s = g_array_index (zone->active, SkeinSpan, n).until;

          if (lifts_s >= from_s && lifts_s < *until_s
              && !skein_zone_is_active (zone, lifts_s + 0.001))
            {
              *until_s = lifts_s;
              first = zone;
            }
        }
    }
  return first;
}

/* Names the lowest ceiling that would let it over one of the @culprits, or else what is left. */
static char *
describe_help (const SkeinScratch *scratch, const GPtrArray *culprits)
{
  const SkeinTask *task = scratch->task;
  const SkeinZone *lowest = NULL;
  g_autofree char *label = NULL;
  double lowest_m = INFINITY;

  for (guint k = 0; k < culprits->len; k++)
    {
      const SkeinZone *zone = culprits->pdata[k];
      double needs_m;

      if (zone->item.kind != SKEIN_ITEM_ZONE || zone->ceiling.reference == SKEIN_LEVEL_NONE
          || (zone->ceiling.reference == SKEIN_LEVEL_AMSL
              && scratch->world->ground.terrain != NULL))
        continue;
      needs_m = zone->ceiling.height_m + task->performance->buffer.vertical_m + SKEIN_MARGIN_M;
      if (needs_m > task->band_m.until && needs_m < lowest_m)
        {
          lowest_m = needs_m;
          lowest = zone;
        }
    }
  if (lowest == NULL)
    return g_strdup (
        _ ("It needs a smaller aircraft, another place, or a change to one of these."));
  label = skein_item_dup_label (lowest);
  return g_strdup_printf (_ ("To pass over %s it would need a ceiling of %.0f m."), label,
                          ceil (lowest_m));
}

char *
skein_reason_for_enclosure (const SkeinScratch *scratch,
                            guint leg,
                            const SkeinEnclosure *enclosure,
                            SkeinLegTimes times)
{
  g_autofree char *names = list_culprits (enclosure->culprits), *help = NULL;
  double until_s;
  const SkeinZone *lifting = find_first_to_lift (enclosure->culprits, times.earliest_s, &until_s);

  if (enclosure->culprits->len == 0)
    return g_strdup (_ ("It cannot land within its allowed delay and endurance."));
  if (lifting != NULL)
    {
      g_autofree char *label = skein_item_dup_label (lifting);

      return describe_closure (scratch->task, &(SkeinDeadlines){ .until_s = until_s }, label);
    }
  if (enclosure->is_too_far)
    return g_strdup_printf (
        _ ("No way over, under or round is short enough for its endurance or battery. In the way: %s."),
        names);
  help = describe_help (scratch, enclosure->culprits);
  if (leg < scratch->task->n_stops && !scratch->task->operation->has_service)
    /* Translators: a number, a list of zones, and then a sentence on what would help. */
    return g_strdup_printf (
        _ ("No way over, under or round leaves it a metre to spare on the way to its stop %u. In the way: %s. %s"),
        skein_task_number_stop (scratch->task, scratch->world, leg), names, help);
  if (leg < scratch->task->n_stops)
    /* Translators: a list of zones, and then a sentence on what would help. */
    return g_strdup_printf (
        _ ("No way over, under or round leaves it a metre to spare on the way to its service point. In the way: %s. %s"),
        names, help);
  /* Translators: a list of zones, and then a sentence on what would help. */
  return g_strdup_printf (
      _ ("No way over, under or round leaves it a metre to spare on the way to its goal. In the way: %s. %s"),
      names, help);
}

char *
skein_reason_for_giving_up (const SkeinScratch *scratch, const SkeinFindings *findings)
{
  const SkeinTask *task = scratch->task;
  g_autofree char *label =
      findings->culprit != NULL ? skein_item_dup_label (findings->culprit) : NULL;

  if (findings->lacks_room_for_wings)
    return g_strdup (_ (
        "The search gave up, and has not shown that it cannot be flown. It found no way with room for the turns, climbs and transitions of a VTOL. Places in more open air, or a multirotor, may help."));
  if (findings->too_bendy.n_points > 0)
    return g_strdup (_ (
        "The search gave up, and has not shown that it cannot be flown. The flights that it found have bends too slight for a mission to state. Set its floor and ceiling further apart, or move a place a little."));
  if (isfinite (findings->too_dear_wh))
    return g_strdup_printf (
        _ ("The most frugal flight that was found falls short by %.1f Wh: it needs %.1f Wh, and the battery has %.1f Wh above the reserve. The search gave up, and has not shown that no other will do."),
        ceil ((findings->too_dear_wh - task->energy_wh) * 10) / 10,
        ceil (findings->too_dear_wh * 10) / 10, task->energy_wh);
  if (findings->met_wind)
    return g_strdup (_ (
        "The search gave up, and has not shown that it cannot be flown. The flights that it found meet more wind than the aircraft can take. Another time or more delay may help."));
  if (isfinite (findings->too_long_s))
    return g_strdup_printf (
        _ ("The search gave up, and has not shown that it cannot be flown. The shortest flight that it found takes %.0f s, which its endurance or battery does not allow."),
        ceil (findings->too_long_s));
  if (label != NULL)
    return g_strdup_printf (
        _ ("The search gave up, and has not shown that it cannot be flown. It was last held up by %s. More delay or a higher priority may help."),
        label);
  if (isfinite (scratch->wind_limit_mps))
    return g_strdup_printf (
        _ ("The search gave up, and has not shown that it cannot be flown. It kept under the heights at which the wind is over its limit of %.1f m/s. Another time or more delay may help."),
        scratch->wind_limit_mps);
  return g_strdup (_ (
      "The search gave up, and has not shown that it cannot be flown. Moving its places into more open air may help."));
}
