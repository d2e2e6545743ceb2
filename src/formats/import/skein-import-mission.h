/* What the missions of all ground stations have in common: MAVLink's items. */

#pragma once

#include "formats/import/skein-import-context.h"
#include "formats/io/skein-mavlink.h"

typedef struct
{
  SkeinMavItem home; /* its altitude is above sea level, or NAN */
  double speed_mps;  /* NAN if the file gives none */
  GArray *items;     /* of SkeinMavItem */
  gboolean is_for_ardupilot;
} SkeinMission;

/* Flies the mission, and adds its track as traffic. */
void skein_import_context_add_mission (SkeinImportContext *context,
                                       SkeinFeature *feature,
                                       const SkeinMission *mission);

/* The feature that a file's one mission is. */
SkeinFeature skein_mission_describe (void);
/* Appends a change of the speed over the ground; to the default, unless it is positive. */
void skein_mission_add_speed (GArray *items, double speed_mps);
/* For a mission that names no home: it takes off below its first waypoint. */
void skein_mission_add_from_first_waypoint (SkeinImportContext *context,
                                            SkeinFeature *feature,
                                            GArray *items);
