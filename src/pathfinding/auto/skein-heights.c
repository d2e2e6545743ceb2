#include "pathfinding/auto/skein-heights.h"

#include <string.h>

/* A gate starts no nearer to an end than this: the climb to it is then as good as vertical. */
#define END_GAP_M 0.02
/* Over terrain the string is pulled this far from the floor and ceiling at first. The room lets
 * one segment stand for the many that would trace each bump. */
#define BUMP_ROOM_M 5.0

typedef struct
{
  double at_m, ground_m, low, high;
} Station;

static guint
insert_station (Station *stations, guint count, double at_m)
{
  guint place = 1;
  Station before, after;

  while (place < count - 1 && stations[place].at_m < at_m)
    place++;
  before = stations[place - 1];
  after = stations[place];
  if (after.at_m == at_m)
    return count;
  memmove (stations + place + 1, stations + place, (count - place) * sizeof *stations);
  stations[place] =
      (Station){ at_m, skein_lerp (before.ground_m, after.ground_m,
                                   (at_m - before.at_m) / (after.at_m - before.at_m)) };
  return count + 1;
}

static SkeinSpan
clamp_gate (const SkeinGate *gate, double length_m)
{
  return (SkeinSpan){ skein_clamp (gate->at_m.from, END_GAP_M, length_m - END_GAP_M),
                      skein_clamp (gate->at_m.until, END_GAP_M, length_m - END_GAP_M) };
}

static gboolean
apply_gate (Station *stations, guint count, const SkeinGate *gate)
{
  SkeinSpan at_m = clamp_gate (gate, stations[count - 1].at_m);

  for (Station *station = stations + 1; station->at_m <= at_m.until; station++)
    {
      double z = gate->z + (gate->follows_ground ? station->ground_m : 0);

      if (station->at_m < at_m.from)
        continue;
      if (gate->pass_above)
        station->low = skein_max (station->low, z);
      else
        station->high = skein_min (station->high, z);
      if (station->low > station->high)
        return FALSE;
    }
  return TRUE;
}

static guint
list_lifts (const SkeinSurveyor *surveyor,
            const SkeinCourse *course,
            const SkeinGate *gates,
            SkeinGate lifts[2])
{
  double ramp_m = surveyor->ramp_m;
  guint count = 0;

  for (int end = 0; end < 2 && surveyor->lift_m > 0 && course->length_m > 3 * ramp_m; end++)
    {
      double at_m = end ? course->length_m - ramp_m : ramp_m;
      const SkeinGate *gate = gates;

      while (gate != NULL
             && (gate->pass_above || gate->at_m.until < at_m - ramp_m
                 || gate->at_m.from > at_m + ramp_m))
        gate = gate->next;
      if (gate != NULL)
        continue;
      lifts[count] = (SkeinGate){ count > 0 ? &lifts[0] : gates,
                                  { at_m, at_m },
                                  surveyor->roadmap->world->airspace->floor_m + surveyor->lift_m,
                                  TRUE,
                                  TRUE };
      count++;
    }
  return count;
}

static void
pin_end (Station *station, double z)
{
  /* An end that is off only by the margin over terrain is left where it is. */
  if (z < station->low - 0.1 || z > station->high + 0.1)
    z = skein_clamp (z, station->low, station->high);
  station->low = station->high = z;
}

static Station *
lay_stations (SkeinSurveyor *surveyor,
              const SkeinCourse *course,
              const SkeinGate *gates,
              guint *n_stations)
{
  const SkeinWorld *world = surveyor->roadmap->world;
  double margin_m = world->ground.terrain != NULL
                        ? skein_min (SKEIN_PROFILE_ERROR_M + 0.01,
                                     (world->airspace->ceiling_m - world->airspace->floor_m) / 2)
                        : 0;
  guint room = course->n_ground, count = 0;
  Station *stations;

  for (const SkeinGate *gate = gates; gate != NULL; gate = gate->next)
    room += 2;
  stations = skein_surveyor_borrow (surveyor, room * sizeof *stations);
  for (guint k = 0; k < course->n_ground; k++)
    {
      /* Slopes need stations that are apart. */
      count -= k > 0 && course->ground[k].at_m <= stations[count - 1].at_m;
      stations[count++] = (Station){ course->ground[k].at_m, course->ground[k].z };
    }
  for (const SkeinGate *gate = gates; gate != NULL; gate = gate->next)
    {
      SkeinSpan at_m = clamp_gate (gate, course->length_m);

      count = insert_station (stations, insert_station (stations, count, at_m.from), at_m.until);
    }
  for (guint k = 0; k < count; k++)
    {
      stations[k].low = stations[k].ground_m + world->airspace->floor_m + margin_m;
      stations[k].high =
          skein_max (stations[k].ground_m + world->airspace->ceiling_m - margin_m, stations[k].low);
    }
  for (const SkeinGate *gate = gates; gate != NULL; gate = gate->next)
    if (!apply_gate (stations, count, gate))
      return NULL;
  *n_stations = count;
  return stations;
}

/* The station's band, less @room_m on each side where that can be spared. */
static SkeinSpan
narrow (const Station *station, double length_m, double room_m)
{
  double inset_m = skein_min (skein_min (room_m, (station->high - station->low) / 4),
                              0.1 * skein_min (station->at_m, length_m - station->at_m));

  return (SkeinSpan){ station->low + inset_m, station->high - inset_m };
}

/* From each bend, the wedge of slopes that passes the stations narrows until it shuts; the next
 * bend is at the station that set the side it shut against. */
static guint
pull_taut (const Station *stations, guint count, double room_m, SkeinHeight *bends)
{
  double length_m = stations[count - 1].at_m;
  guint n_bends = 1;

  bends[0] = (SkeinHeight){ 0, stations[0].low };
  for (guint apex = 0; apex < count - 1;)
    {
      SkeinHeight from = bends[n_bends - 1];
      SkeinSpan wedge = { -INFINITY, INFINITY };
      guint lowest = apex + 1, highest = apex + 1;
      gboolean on_floor = TRUE;

      for (guint k = apex + 1; k < count; k++)
        {
          SkeinSpan band = narrow (&stations[k], length_m, room_m);
          double per_m = 1 / (stations[k].at_m - from.at_m);
          SkeinSpan slopes = { (band.from - from.z) * per_m, (band.until - from.z) * per_m };

          if (slopes.from > wedge.until || slopes.until < wedge.from)
            {
              on_floor = slopes.until < wedge.from;
              break;
            }
          lowest = slopes.from >= wedge.from ? k : lowest;
          highest = slopes.until <= wedge.until ? k : highest;
          wedge = (SkeinSpan){ skein_max (wedge.from, slopes.from),
                               skein_min (wedge.until, slopes.until) };
        }
      apex = on_floor ? lowest : highest;
      bends[n_bends++] =
          (SkeinHeight){ stations[apex].at_m,
                         on_floor ? narrow (&stations[apex], length_m, room_m).from
                                  : narrow (&stations[apex], length_m, room_m).until };
    }
  return n_bends;
}

/* Drops each bend that a straight line can skip within the full band. */
static guint
skip_bends (const Station *stations, SkeinHeight *bends, guint n_bends)
{
  guint kept = 1;

  for (guint apex = 0; apex < n_bends - 1;)
    {
      SkeinHeight from = bends[apex];
      SkeinSpan wedge = { -INFINITY, INFINITY };
      guint next = ++apex;

      while (stations->at_m <= from.at_m)
        stations++;
      for (const Station *station = stations; next < n_bends && wedge.from <= wedge.until;
           station++)
        {
          double per_m = 1 / (station->at_m - from.at_m), slope = (bends[next].z - from.z) * per_m;

          if (station->at_m == bends[next].at_m)
            {
              apex = slope >= wedge.from && slope <= wedge.until ? next : apex;
              next++;
            }
          wedge = (SkeinSpan){ skein_max (wedge.from, (station->low - from.z) * per_m),
                               skein_min (wedge.until, (station->high - from.z) * per_m) };
        }
      bends[kept++] = bends[apex];
    }
  return kept;
}

const SkeinHeight *
skein_heights_find (SkeinSurveyor *surveyor,
                    const SkeinCourse *course,
                    double from_z,
                    double to_z,
                    const SkeinGate *gates,
                    guint *n_heights)
{
  gboolean has_terrain = surveyor->roadmap->world->ground.terrain != NULL;
  SkeinHeight *bends;
  Station *stations;
  SkeinGate lifts[2];
  guint count, n_lifts = list_lifts (surveyor, course, gates, lifts);

  g_return_val_if_fail (course->length_m >= SKEIN_COLUMN_WIDTH_M, NULL);

  stations = lay_stations (surveyor, course, n_lifts > 0 ? &lifts[n_lifts - 1] : gates, &count);
  if (stations == NULL)
    return NULL;
  pin_end (&stations[0], from_z);
  pin_end (&stations[count - 1], to_z);

  bends = skein_arena_new (&surveyor->arena, SkeinHeight, count);
  *n_heights = pull_taut (stations, count, has_terrain ? BUMP_ROOM_M : 0, bends);
  if (has_terrain)
    *n_heights = skip_bends (stations, bends, *n_heights);
  return bends;
}
