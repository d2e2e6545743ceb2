/* The options, result and errors of an import. The readers share them with skein-import.h, which
 * calls the readers and so cannot be included by them. */

#pragma once

#include "formats/import/skein-import-form.h"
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
  const char *epoch;          /* RFC 3339; for a scenario that has none, which then gets it */
  const char *start;          /* when a mission starts: seconds after the epoch, or RFC 3339 */
  double radius_m;            /* of traffic, points and cables whose file gives none */
  const char *encoding;       /* of text that is neither Unicode nor marked, as iconv names it */
  gboolean everywhere;        /* also take what lies outside the airspace's bounds */
  const char *const *columns; /* choices, as skein_choice_new() writes them; ends with NULL */
  SkeinPoints points;
  double building_height_m, obstacle_height_m; /* of those that have none; 0 is unlimited */
  const char *aircraft; /* the id of a type, for operations with no type and no speeds; nullable */
  /* A new form to fill in, or NULL. It is filled even if the import fails, as a choice may help. */
  SkeinImportForm *form;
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
  GStrv folders; /* those of a KML file that it lies in, which count as its kinds too; nullable */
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
  GPtrArray *warnings;  /* the same, of what must not be overlooked: that zones are missing */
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

/* The entries that share an outcome and a remark, for a report that stays short. Remarks that
 * differ only in their numbers and in what they quote count as one. */
typedef struct
{
  SkeinImportOutcome outcome;
  char *remark;                /* the first entry's */
  gboolean is_varied;          /* some other entry's is not quite the same */
  GPtrArray *titles, *remarks; /* of each entry; borrowed from the import */
} SkeinImportGroup;
