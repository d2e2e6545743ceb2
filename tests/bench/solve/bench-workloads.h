/* The benchmark's scenarios. See docs/design/performance.md. */

#pragma once

#include <glib.h>

/* Writes into @folder each workload that is not there yet: NAME.json for the scenarios,
 * event.json, and the legs as a MovingAI grid in legs.map and legs.scen. */
void bench_write_workloads (const char *folder, guint32 seed);
