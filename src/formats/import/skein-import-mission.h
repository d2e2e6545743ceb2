/* What QGroundControl plans and WPL files have in common. */

#pragma once

#include "formats/import/skein-import-context.h"
#include "formats/io/skein-mavlink.h"

typedef struct
{
  SkeinMavItem home; /* its altitude is above sea level, or NAN */
  double speed_mps;  /* NAN if the file gives none */
  GArray *items;     /* of SkeinMavItem */
} SkeinMission;

/* Flies the mission, and adds its track as traffic. */
void skein_import_context_add_mission (SkeinImportContext *context,
                                       SkeinFeature *feature,
                                       const SkeinMission *mission);
