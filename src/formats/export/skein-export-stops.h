/* An operation's stops, and when its flight is at each. */

#pragma once

#include "formats/export/skein-export-context.h"

typedef struct
{
  const SkeinStop *stop;
  guint number; /* from 1 */
  gboolean is_skipped;
  double height_m;  /* of a hover, above the ground */
  SkeinWaypoint at; /* on arriving; the time is NAN if the flight never does */
} SkeinCall;

/* Returns an array of SkeinCall, in order. */
GArray *skein_sortie_list_calls (const SkeinSortie *sortie, const SkeinScenario *scenario);

/* For programs: hover or via; and planned, skipped or unvisited. */
const char *skein_call_get_type (const SkeinCall *call);
const char *skein_call_get_status (const SkeinCall *call);
