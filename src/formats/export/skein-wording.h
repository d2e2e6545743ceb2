/* Translated sentences on a plan, for the command line and the briefing. Items go by their ids. */

#pragma once

#include "model/skein-event.h"

char *skein_wording_conflict (const SkeinConflict *conflict);
/* @after is the flight that took the place of the change's; nullable. */
char *skein_wording_change (const SkeinChange *change, const SkeinFlight *after);
