/* Brings other programs' files into a scenario. See docs/reference/import-rules.md.
 *
 * Reading and applying are two steps, so that what will be added can be shown and filtered. */

#pragma once

#include "model/skein-scenario.h"

#include <gio/gio.h>

/* Nothing in the file can be taken as it is, but reading it again with that option may work. */
#define SKEIN_IMPORT_ERROR (skein_import_error_quark ())

typedef enum
{
  SKEIN_IMPORT_ERROR_NEEDS_START,
  SKEIN_IMPORT_ERROR_NEEDS_EPOCH,
} SkeinImportError;

GQuark skein_import_error_quark (void);

/* Zero is the default of every member. */
typedef struct
{
  const char *epoch;    /* RFC 3339; for a scenario that has none, which then gets it */
  const char *start;    /* when a mission starts: seconds after the epoch, or RFC 3339 */
  double radius_m;      /* of traffic whose file gives none */
  const char *encoding; /* of text that is neither Unicode nor marked, as iconv names it */
  gboolean everywhere;  /* also take what lies outside the airspace's bounds */
} SkeinImportOptions;

typedef enum
{
  SKEIN_IMPORT_TAKEN,
  SKEIN_IMPORT_REPAIRED, /* taken, but mended, or read the safer of two ways */
  SKEIN_IMPORT_SKIPPED,
} SkeinImportOutcome;

/* One for each thing in the file; a zone in several parts or layers has one for each. */
typedef struct
{
  SkeinImportOutcome outcome;
  SkeinItem *item; /* NULL if skipped; its id is free in the scenario */
  char *title;     /* its name, its id or its place in the file */
  /* For filtering: the file's own class of a zone, such as "PROHIBITED" or "CTR", or else
   * "zone", "port", "operation" or "traffic". */
  char *kind;
  GPtrArray
      *remarks;    /* translated sentences: what was repaired or assumed, or why it was skipped */
  guint n_repairs; /* how many of the remarks, from the first on, tell of repairs */
} SkeinImportEntry;

typedef struct
{
  char *source_name;
  const char *format;   /* such as "OpenAir" */
  GPtrArray *entries;   /* of SkeinImportEntry, in the file's order */
  GPtrArray *notes;     /* translated sentences on the whole file */
  char *epoch;          /* the scenario's, or the one that it will get; nullable */
  gboolean wants_epoch; /* schedules were left out for lack of an epoch */
  gboolean wants_start; /* a mission was skipped for lack of a start time */

  /* private */
  double highest_ground_m; /* INFINITY without terrain */
} SkeinImport;

typedef struct
{
  const char *const *only_kinds;    /* ends with NULL; NULL is all */
  const char *const *without_kinds; /* ends with NULL; nullable */
  /* If positive, leaves out zones whose floor is everywhere higher than this above the ground.
   * In a scenario without terrain, floors above sea level cannot be judged and are kept. */
  double max_floor_m;
} SkeinImportFilter;

typedef struct
{
  guint taken[SKEIN_N_ITEM_KINDS]; /* by SkeinItemKind, repaired ones too */
  guint repaired, skipped;
} SkeinImportCounts;

/* The entries that share an outcome and a remark, for a report that stays short. */
typedef struct
{
  SkeinImportOutcome outcome;
  char *remark;
  GPtrArray *titles; /* borrowed from the import */
} SkeinImportGroup;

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

/* The kinds of the entries that have an item, each once, sorted. */
GStrv skein_import_dup_kinds (const SkeinImport *import);

/* A CSV file of operations for a user to fill in, which names ports of @scenario (nullable). */
GBytes *skein_import_new_template (const SkeinScenario *scenario);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinImport, skein_import_free)
