/* Mistakes in a scenario that show without planning. */

#pragma once

#include "model/skein-scenario.h"

#include <gio/gio.h>

/* Returns an array of SkeinFinding. On any thread; once cancelled, the array is incomplete. */
GPtrArray *skein_lint (const SkeinScenario *scenario, GCancellable *cancellable);
