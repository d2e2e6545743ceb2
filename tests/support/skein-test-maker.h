/* Makes small, awkward scenarios and events at random. */

#pragma once

#include "model/skein-event.h"
#include "model/skein-scenario.h"

/* Set the first five members, and leave the others zero. */
typedef struct
{
  GRand *rand;
  gboolean uses_version_2; /* stops, permits, bands, roofs and locks */
  gboolean has_weather;    /* wind, and types with limits and batteries */
  gboolean has_drones;     /* so most operations go between ports */
  gboolean has_wings;      /* its first type is a VTOL, and the other may be */

  SkeinScenario *scenario; /* that items are added to */
  guint n_ids, n_ports, n_types;
  char id[16];
} SkeinTestMaker;

SkeinScenario *skein_test_make_scenario (SkeinTestMaker *maker, guint n_types);
/* Adds a port and some drones to the @scenario that was just made. */
void skein_test_make_drones (SkeinTestMaker *maker, SkeinScenario *scenario);
/* A copy of @plan with some flights locked, and one more operation. */
SkeinScenario *
skein_test_make_edit (SkeinTestMaker *maker, const SkeinScenario *plan, gboolean adds_zone);
SkeinEvent *skein_test_make_event (SkeinTestMaker *maker, const SkeinScenario *plan, double at_s);
