/* Online independence detection (the thesis's Algorithm 3, after Švancara and others, 2019). */

#pragma once

#include "reroute/skein-situation.h"

/* Removes the conflicts between drones, all of which have routes, changing as few as it can. */
void skein_online_id_run (SkeinSituation *situation);
