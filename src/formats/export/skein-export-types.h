/* The formats, options and result of an export. The writers share them with skein-export.h, which
 * lists the writers and so cannot be included by them. */

#pragma once

#include "model/skein-scenario.h"

#include <gio/gio.h>

typedef enum
{
  SKEIN_EXPORT_GEOJSON,
  SKEIN_EXPORT_KML,
  SKEIN_EXPORT_CSV,
  SKEIN_EXPORT_QGC_PLAN,
  SKEIN_EXPORT_WPL,
  SKEIN_EXPORT_DJI,
  SKEIN_EXPORT_F3548,
  SKEIN_EXPORT_ED318,
  SKEIN_EXPORT_REPORT,
} SkeinExportFormat;

#define SKEIN_N_EXPORT_FORMATS 9

/* The file in a folder of missions that says when to start each. */
#define SKEIN_MISSION_SHEET_NAME "mission-sheet.txt"

/* Zero is the default of every member. */
typedef struct
{
  SkeinExportFormat format;
  const char *const *operations; /* the ids to export, ending with NULL; NULL is all */
  const char *epoch;             /* RFC 3339; for a scenario that has none */
  const char *country;           /* ED-318: three letters, for zones that came without */
  /* MAVLink missions: whose commands a flight gets that was planned for neither ArduPilot nor PX4.
   * Anything but PX4 is ArduPilot. */
  SkeinAutopilot autopilot;
} SkeinExportOptions;

typedef struct
{
  SkeinExportFormat format;
  /* Of the chosen operations, from a fresh check: declared conflicts are not trusted. */
  guint n_flights; /* rejected ones too */
  guint n_rejected, n_conflicts, n_faults;
  guint n_rest_missions; /* of drones that an event rerouted in the air */
  GPtrArray *warnings;   /* translated sentences, these problems first; show them all */

  /* private */
  GPtrArray *names, *contents;
} SkeinExport;
