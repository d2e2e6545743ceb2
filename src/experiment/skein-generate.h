/* Seeded scenarios and events, as in section 5.1 of the thesis. See docs/design/experiments.md. */

#pragma once

#include "model/skein-scenario.h"

typedef enum
{
  SKEIN_FLEET_OPEN,  /* start, service point and goal anywhere */
  SKEIN_FLEET_PORTS, /* round trips from 15 ports of 10 pads */
} SkeinFleetKind;

typedef struct
{
  SkeinFleetKind kind;
  guint32 seed;
  guint n_operations;
  gboolean one_leg; /* each operation lands at its service point, as the thesis splits them */
  double share;     /* of the map that zones cover */
} SkeinScenarioRecipe;

typedef struct
{
  guint32 seed;
  double at_s;
  double notice_s; /* from @at_s until its zones close */
  double lasts_s;  /* how long they stay closed; INFINITY for good */
  double share;    /* of the map that they cover */
  guint n_sites;   /* new landing sites */
  guint n_operations;
} SkeinEventRecipe;

#define SKEIN_MAX_GENERATED_SHARE 0.2

/* The thesis's settings, and Skein's where it names none. */
SkeinScenarioRecipe skein_scenario_recipe_default (void);
SkeinEventRecipe skein_event_recipe_default (void);

/* These fail if the map has no room for what the recipe asks. */
SkeinScenario *skein_generate_scenario (const SkeinScenarioRecipe *recipe, GError **error);
SkeinEvent *skein_generate_event (const SkeinScenario *scenario,
                                  const SkeinEventRecipe *recipe,
                                  GError **error);

/* The position of an easting and a northing in the thesis's UTM zone, 54 north. */
SkeinLonLat skein_generate_from_utm (SkeinVec2 utm);
