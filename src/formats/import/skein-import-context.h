/* What the readers of other programs' formats share.
 *
 * A reader describes each thing in its file as a SkeinFeature, and adds its geometry. Checking,
 * repairing, cutting to the airspace and choosing ids then happen alike for all formats. */

#pragma once

#include "base/skein-scan.h"
#include "formats/import/skein-import-types.h"
#include "formats/io/skein-json.h"
#include "formats/io/skein-zone-outline.h"
#include "geo/skein-geoid.h"

#include <proj.h>

/* Positions, periods and waypoints in one file, those outside the airspace too. */
#define SKEIN_MAX_IMPORT_POINTS 20000000

#define SKEIN_MAX_IMPORT_RADIUS_M 1000e3

typedef enum
{
  SKEIN_EXCESS_NONE,
  SKEIN_EXCESS_FILE,     /* more than is read of any file */
  SKEIN_EXCESS_SCENARIO, /* more than a scenario holds */
} SkeinExcess;

typedef struct
{
  SkeinImport *result;
  const SkeinScenario *into;
  SkeinImportOptions options;
  GCancellable *cancellable;

  GDateTime *epoch;    /* nullable */
  SkeinSpan horizon;   /* the times for which weekly schedules are spelt out */
  gboolean has_extent; /* of @into */
  SkeinBounds extent;
  PJ *transform; /* from the file's coordinates, or NULL for degrees */
  SkeinGeoid *geoid;
  gboolean has_geodesic_edges;

  /* Evidence on whether the coordinates are what they claim to be. */
  guint n_positions, n_projected, n_swapped, n_near, n_near_if_swapped, n_polar;
  char *first_projected, *first_swapped;

  guint64 n_corners, n_points;
  SkeinExcess excess;
} SkeinImportContext;

typedef struct
{
  char *place;                      /* in the file, such as "line 12" */
  char *id, *name, *kind, *country; /* nullable */
  GStrv folders;                    /* as an entry's; nullable */
  SkeinStatedHeight floor, ceiling; /* with NAN values if there are none */
  gboolean states_ceiling;          /* even if only to say that there is none */
  GArray *active;                   /* of SkeinSpan; NULL is always */
  gboolean is_always_active;        /* overrules @active */
  const SkeinBuffer *buffer;        /* of a track, in place of its radius; nullable */
  double radius_m;                  /* unless 0, makes a point a circle; NAN if it is unclear */
  GPtrArray *repairs, *remarks;     /* sentences */
  char *problem;                    /* why the next geometry is skipped */
} SkeinFeature;

/* Limits: skein-import-budget.c. Each returns whether to go on reading. */

/* FALSE once the import is cancelled or has passed a limit. Every loop over a file asks. */
gboolean skein_import_context_goes_on (const SkeinImportContext *context);
/* The same, with the reason. */
gboolean skein_import_context_check (const SkeinImportContext *context, GError **error);
/* Says that so many more are to come, which may be known long before they are read. */
gboolean
skein_import_context_expect (SkeinImportContext *context, guint64 n_entries, guint64 n_corners);
/* Counts positions, periods or waypoints that are made. */
gboolean skein_import_context_count_points (SkeinImportContext *context, guint64 n_points);
/* How many lines of @text start with @start, or have a letter or a digit if that is NULL. */
guint64 skein_count_lines (const char *text, const char *start);

/* Features and entries: skein-import-context.c */

extern const char *const skein_item_kind_names[SKEIN_N_ITEM_KINDS];

/* Takes @place. */
SkeinFeature skein_feature_init (char *place);
void skein_feature_clear (SkeinFeature *feature);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinFeature, skein_feature_clear)
/* An @outcome of SKEIN_IMPORT_SKIPPED makes the sentence the feature's problem. */
void
skein_feature_remark (SkeinFeature *feature, SkeinImportOutcome outcome, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
void
skein_import_entry_remark (SkeinImportEntry *entry, SkeinImportOutcome outcome, const char *remark);
SkeinImportEntry *skein_import_entry_copy (const SkeinImportEntry *entry);
void skein_import_entry_free (SkeinImportEntry *entry);

void skein_import_context_note (SkeinImportContext *context, const char *format, ...)
    G_GNUC_PRINTF (2, 3);
/* A note without which the user would take a part of the file for the whole. */
void skein_import_context_warn (SkeinImportContext *context, const char *format, ...)
    G_GNUC_PRINTF (2, 3);
/* An error about the file, after its name. Returns FALSE. */
gboolean skein_import_context_fail (const SkeinImportContext *context,
                                    GError **error,
                                    const char *format,
                                    ...) G_GNUC_PRINTF (3, 4);
/* Every coordinate passes through here. One that is no place becomes the feature's problem. */
SkeinLonLat skein_import_context_position (SkeinImportContext *context,
                                           SkeinFeature *feature,
                                           double x,
                                           double y);
/* Takes @item, and gives it the feature's id and name. If there is a problem, or no @item, the
 * entry is a skipped one. NULL if reading does not go on. */
SkeinImportEntry *
skein_import_context_add (SkeinImportContext *context, SkeinFeature *feature, gpointer item);
void
skein_import_context_skip (SkeinImportContext *context, SkeinFeature *feature, const char *reason);
/* Fails if the coordinates are evidently projected or swapped. */
gboolean skein_import_context_check_positions (const SkeinImportContext *context, GError **error);

/* Ids: skein-import-ids.c */

void skein_import_context_choose_ids (SkeinImportContext *context);

/* Geometry: skein-import-zone.c */

/* These take @polygon and @line. */
void skein_import_context_add_polygon (SkeinImportContext *context,
                                       SkeinFeature *feature,
                                       GPtrArray *polygon);
void
skein_import_context_add_line (SkeinImportContext *context, SkeinFeature *feature, GArray *line);
void skein_import_context_add_circle (SkeinImportContext *context,
                                      SkeinFeature *feature,
                                      SkeinLonLat centre,
                                      double radius_m);
void skein_import_context_add_point (SkeinImportContext *context,
                                     SkeinFeature *feature,
                                     SkeinLonLat position);
/* Repairs and cuts the outlines, and skips what lies outside the airspace: skein-import-cut.c */
void skein_import_context_finish_zones (SkeinImportContext *context);

/* Floors and ceilings: skein-import-heights.c */

/* Each text is nullable. What is unclear is read the safer way, with a remark. */
void skein_feature_set_limit (SkeinFeature *feature,
                              gboolean is_ceiling,
                              const char *text,
                              const char *unit,
                              const char *reference);
void skein_import_context_set_levels (SkeinImportContext *context,
                                      SkeinFeature *feature,
                                      SkeinZone *zone);

/* Attributes: skein-import-properties.c */

/* A table for a feature's attributes, whose names are matched however they are spelt. */
GHashTable *skein_properties_new (void);
void skein_properties_add (GHashTable *properties, const char *name, const char *value);
void skein_feature_read_properties (SkeinFeature *feature, GHashTable *properties);

/* Time: skein-import-time.c */

typedef struct
{
  guint days; /* bit 0 is Monday */
  double from_s, until_s, offset_s;
} SkeinDaily;

gboolean
skein_import_context_set_epoch (SkeinImportContext *context, const char *text, GError **error);
/* Seconds after the epoch, which must be there. @offset_s serves if the moment has none. */
double skein_import_context_seconds (const SkeinImportContext *context,
                                     SkeinMoment moment,
                                     double offset_s);
/* Seconds after the epoch as a number, a time of the epoch's day, or a date and time. */
double skein_import_context_scan_time (SkeinImportContext *context,
                                       SkeinFeature *feature,
                                       const char *text);
/* NULL leaves an end open. @dailies, of SkeinDaily, is nullable. */
void skein_import_context_add_period (SkeinImportContext *context,
                                      SkeinFeature *feature,
                                      const char *start,
                                      const char *end,
                                      const GArray *dailies);

/* Tracks: readers/skein-read-traffic.c */

typedef struct
{
  SkeinWaypoint at;
  gboolean is_above_ground;
} SkeinFix;

/* @fixes are of SkeinFix. */
void skein_import_context_add_track (SkeinImportContext *context,
                                     SkeinFeature *feature,
                                     const GArray *fixes);

/* JSON whose shape cannot be trusted: skein-import-json.c. None of these is ever an error. */

SkeinJsonNode skein_loose_member (SkeinJson *json, SkeinJsonNode object, const char *name);
/* Text, a number or a truth value, trimmed; NULL if it is blank or none of these. */
char *skein_loose_dup_scalar (SkeinJson *json, SkeinJsonNode node);
/* A number, in quotes or not; otherwise NAN. */
double skein_loose_number (SkeinJson *json, SkeinJsonNode node);
/* A member's text or number, or the English one of its translations; NULL if it is blank. */
char *skein_loose_dup_text (SkeinJson *json, SkeinJsonNode object, const char *name);
/* Iterate over an array, or over a lone value as if it were in one. */
SkeinJsonNode skein_loose_first (SkeinJson *json, SkeinJsonNode list);
SkeinJsonNode skein_loose_next (SkeinJson *json, SkeinJsonNode list, SkeinJsonNode node);

/* Text: skein-import-text.c. Returns UTF-8 with line feeds, from whatever encoding it is in. */
char *skein_import_context_decode (SkeinImportContext *context, GBytes *bytes, GError **error);

/* The readers, in readers/. Each sets the result's format, and returns FALSE only if the file as a
 * whole is unreadable; a bad feature is skipped with a reason. Text is valid UTF-8. */

void skein_read_geometry (SkeinImportContext *context,
                          SkeinFeature *feature,
                          SkeinJson *json,
                          SkeinJsonNode geometry);
gboolean skein_read_geojson (SkeinImportContext *context, SkeinJson *json, GError **error);
/* Whether the root holds ED-269 zones; if so they are read. */
gboolean skein_read_ed269 (SkeinImportContext *context, SkeinJson *json);
/* Reads what ED-269 and ED-318 say of a zone, if @object is such; and the limits of a volume. */
gboolean skein_read_geozone (SkeinImportContext *context,
                             SkeinFeature *feature,
                             SkeinJson *json,
                             SkeinJsonNode object);
void skein_read_geozone_limits (SkeinFeature *feature, SkeinJson *json, SkeinJsonNode volume);
gboolean skein_read_kml (SkeinImportContext *context, const char *text, GError **error);
gboolean skein_read_openair (SkeinImportContext *context, const char *text, GError **error);
gboolean skein_read_csv (SkeinImportContext *context, const char *text, GError **error);
gboolean skein_read_wpl (SkeinImportContext *context, const char *text, GError **error);
gboolean skein_read_qgc_plan (SkeinImportContext *context, SkeinJson *json, GError **error);
gboolean skein_read_skein_plan (SkeinImportContext *context, GBytes *bytes, GError **error);
/* A Shapefile or a GeoPackage, by a path that GDAL understands. */
gboolean skein_read_gis (SkeinImportContext *context, const char *path, GError **error);
gboolean skein_read_zip (SkeinImportContext *context, GBytes *bytes, GError **error);
/* Any format that is text, recognised by its content: skein-import-detect.c */
gboolean skein_read_text (SkeinImportContext *context, GBytes *bytes, GError **error);
