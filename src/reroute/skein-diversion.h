/* Other ports for drones that cannot reach their goals. */

#pragma once

#include "reroute/skein-situation.h"

/* A drone and the ports that it can reach. */
typedef struct
{
  SkeinDrone *drone;
  SkeinIntent wish; /* its task with any goal, and no route */
  GArray *choices;  /* of SkeinIntent, the nearest port first; empty if there is none */
} SkeinDiversion;

/* An empty array of them. */
GArray *skein_diversions_new (void);

/* Fills in the choices of the diversions from @first on, with routes around @fixed. */
void skein_diversions_explore (SkeinSituation *situation,
                               GArray *diversions,
                               guint first,
                               const SkeinIndex *fixed);

/* Shares out the pads, and gives each drone that has any choice its intent and route. */
void
skein_diversions_assign (SkeinSituation *situation, GArray *diversions, const SkeinIndex *fixed);
