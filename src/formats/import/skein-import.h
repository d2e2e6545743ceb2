/* Brings other programs' files into a scenario. See docs/reference/import-rules.md.
 *
 * Reading and applying are two steps, so that what will be added can be shown and filtered. */

#pragma once

#include "formats/import/skein-import-types.h"

/* Recognises @file by its content. @into is the scenario that it is meant for, or NULL.
 * It fails if nothing in the file can be read. It blocks; call it from a worker thread. */
SkeinImport *skein_import_read (GFile *file,
                                const SkeinScenario *into,
                                const SkeinImportOptions *options,
                                GCancellable *cancellable,
                                GError **error);
/* The same from memory, where a Shapefile or a GeoPackage has to be zipped. */
SkeinImport *skein_import_parse (GBytes *bytes,
                                 const char *source_name,
                                 const SkeinScenario *into,
                                 const SkeinImportOptions *options,
                                 GError **error);
void skein_import_free (SkeinImport *import);

/* In these, @into is the scenario that was given to skein_import_read(), and @filter is nullable.
 */

/* Whether skein_import_apply() would add the item of @entry. */
gboolean skein_import_selects (const SkeinImport *import,
                               const SkeinImportEntry *entry,
                               const SkeinImportFilter *filter);
/* A copy of @into with the items added, and its plan marked as out of date if there are any. */
SkeinScenario *skein_import_apply (const SkeinImport *import,
                                   const SkeinScenario *into,
                                   const SkeinImportFilter *filter);
/* Of SkeinImportGroup, skipped ones last. What @filter leaves out counts as skipped. */
GArray *skein_import_group_remarks (const SkeinImport *import, const SkeinImportFilter *filter);
SkeinImportCounts skein_import_count (const SkeinImport *import, const SkeinImportFilter *filter);
/* One translated line that counts what is taken, repaired and skipped. */
char *skein_import_dup_summary (const SkeinImport *import, const SkeinImportFilter *filter);
/* The same, without counts of repairs and skips if there are none. */
char *skein_import_dup_headline (const SkeinImport *import, const SkeinImportFilter *filter);

gboolean skein_import_entry_has_kind (const SkeinImportEntry *entry, const char *kind);
/* The kinds of the entries that have an item, each once, sorted. */
GStrv skein_import_dup_kinds (const SkeinImport *import);

/* A CSV file of operations for a user to fill in, which names ports of @scenario (nullable). */
GBytes *skein_import_new_template (const SkeinScenario *scenario);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinImport, skein_import_free)
