/* Writes a plan for other systems. See docs/reference/import-export.md.
 *
 * Preparing and writing are two steps, so that the warnings can be shown in between.
 * Both block; call them from a worker thread. */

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

/* Checks the plan and makes the files in memory. It refuses a plan that is out of date. */
SkeinExport *skein_export_prepare (const SkeinScenario *scenario,
                                   const SkeinExportOptions *options,
                                   GCancellable *cancellable,
                                   GError **error);
/* @target is a file, or a folder, which is made if need be. Nothing is left half written.
 * It adds a warning if the folder holds other missions. */
gboolean
skein_export_write (SkeinExport *export, GFile *target, GCancellable *cancellable, GError **error);
void skein_export_free (SkeinExport *export);

/* Whether preparing would fail unless the options give an epoch. */
gboolean skein_export_needs_epoch (SkeinExportFormat format, const SkeinScenario *scenario);
/* Whether there is nothing to export without a plan. */
gboolean skein_export_needs_plan (SkeinExportFormat format);
/* Whether the target is a folder, with a file for each flight. */
gboolean skein_export_is_folder (SkeinExportFormat format);

/* The name on the command line; a translated title; a translated line on what it is for; and the
 * files' ending, without the dot. */
const char *skein_export_get_name (SkeinExportFormat format);
const char *skein_export_get_title (SkeinExportFormat format);
const char *skein_export_get_purpose (SkeinExportFormat format);
const char *skein_export_get_suffix (SkeinExportFormat format);
gboolean skein_export_from_name (const char *name, SkeinExportFormat *format, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinExport, skein_export_free)
