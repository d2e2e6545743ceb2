/* How thick the traffic of a scenario is, where and when most of it flies. */

#pragma once

#include "model/skein-scenario.h"

/* Fills in @spacings_m, for each operation, with the distance between the drones around it as seen
 * from above. Returns that of a typical one, which operations far away or hours later hardly
 * change. @centre is the scenario's. */
double skein_density_find_spacings_m (const SkeinScenario *scenario,
                                      SkeinLonLat centre,
                                      float *spacings_m);
