/* What the readers and writers of Skein's own shapes share. */

#pragma once

#include "formats/io/skein-json-writer.h"
#include "formats/io/skein-json.h"
#include "model/skein-scenario.h"

#define SKEIN_FORMAT_VERSION 1

/* An operation's plain numbers. Bit k of SkeinOperation.stated belongs to the kth. */
typedef struct
{
  const char *name;
  gsize offset;
  double min, max;
} SkeinOperationNumber;

#define SKEIN_N_OPERATION_NUMBERS 7
#define SKEIN_STATED_DURATION (1u << SKEIN_N_OPERATION_NUMBERS)

extern const SkeinOperationNumber skein_operation_numbers[SKEIN_N_OPERATION_NUMBERS];

/* Names in the file, by the enums' values. Each list ends with NULL. */
extern const char *const skein_list_names[];
extern const char *const skein_added_names[];
extern const char *const skein_reference_names[]; /* from SKEIN_LEVEL_AGL on */
extern const char *const skein_conflict_kind_names[];
extern const char *const skein_cause_names[];

SkeinLonLat skein_read_position (SkeinJson *json, SkeinJsonNode node);
/* The first three numbers of a list of @count, and its fourth as the time. */
SkeinWaypoint skein_read_waypoint (SkeinJson *json, SkeinJsonNode node, guint count);
void skein_read_waypoints (SkeinJson *json, SkeinJsonNode list, GArray *waypoints);
double skein_read_time (SkeinJson *json, SkeinJsonNode node, double fallback);
char *skein_read_id (SkeinJson *json, SkeinJsonNode node);
void skein_read_ids (SkeinJson *json, SkeinJsonNode list, GPtrArray *ids);
/* The four lists of @object. With @ports_are_all, an operation may name only a port among them. */
void
skein_read_items (SkeinJson *json, SkeinJsonNode object, GPtrArray **items, gboolean ports_are_all);
/* The flights, conflicts and events. */
void skein_read_plan (SkeinJson *json, SkeinJsonNode object, SkeinScenario *scenario);

/* One element of conflicts[]. */
void skein_write_conflict (SkeinJsonWriter *writer, const SkeinConflict *conflict);
/* Writes nothing for NULL. */
void skein_write_windows (SkeinJsonWriter *writer, const char *name, const GArray *windows);
