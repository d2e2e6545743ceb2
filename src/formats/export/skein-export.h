/* Writes a plan for other systems. See docs/reference/export-formats.md.
 *
 * Preparing and writing are two steps, so that the warnings can be shown in between.
 * Both block; call them from a worker thread. */

#pragma once

#include "formats/export/skein-export-types.h"

/* Checks the plan and makes the files in memory. It refuses a plan that is out of date. */
SkeinExport *skein_export_prepare (const SkeinScenario *scenario,
                                   const SkeinExportOptions *options,
                                   GCancellable *cancellable,
                                   GError **error);
/* @target is a file, or a folder, which is made if need be. Nothing is left half written.
 * It adds a warning if the folder holds other missions. */
gboolean
skein_export_write (SkeinExport *export, GFile *target, GCancellable *cancellable, GError **error);
/* Lends the contents of an export that is one file, for a caller that shows it and writes nothing.
 */
GBytes *skein_export_get_bytes (const SkeinExport *export);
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
