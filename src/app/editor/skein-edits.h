/* Edits that keep a scenario whole. Each changes a copy that is not yet committed. */

#pragma once

#include "app/document/skein-workspace.h"
#include "model/skein-scenario.h"

/* Gives out ids and names that are free in a scenario: "port-3" and "Port 3". */
typedef struct
{
  SkeinItemKind kind;
  GHashTable *taken;
  guint number;
} SkeinNamer;

SkeinNamer skein_namer_for (const SkeinScenario *scenario, SkeinItemKind kind);
/* Replaces @item's id and name. The scenario must outlive @namer. */
void skein_namer_name (SkeinNamer *namer, gpointer item);
void skein_namer_clear (SkeinNamer *namer);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinNamer, skein_namer_clear)

/* How to commit a change to @item's points: an operation's route follows them at once. */
static inline SkeinCommitKind
skein_edit_get_commit_kind (const SkeinItem *item)
{
  return item->kind == SKEIN_ITEM_OPERATION ? SKEIN_COMMIT_RESHAPE : SKEIN_COMMIT_EDIT;
}

/* The operation that a new one takes after: the newest that is no ferry, or NULL. */
const SkeinOperation *skein_edit_find_pattern (const SkeinScenario *scenario);
/* The id of the type that a new operation gets: its pattern's, or else the first. Nullable. */
const char *skein_edit_find_usual_type (const SkeinScenario *scenario);

/* Operations and traffic share one set of ids. */
gboolean skein_edit_id_is_taken (const SkeinScenario *scenario, SkeinItemKind kind, const char *id);

/* Puts a copy in place of each item that has the kind and id of one in @items, and returns the
 * copies, lent, for changing. With @restore they are copies of those in @items. */
GPtrArray *skein_edit_detach (SkeinScenario *scenario, const GPtrArray *items, gboolean restore);
/* A copy of the workspace's scenario in which @item, the one that is selected, is detached. */
SkeinScenario *skein_edit_detach_selected (SkeinWorkspace *workspace, SkeinItem **item);
/* @item is detached. Operations follow their port's new id, and permits their zone's. */
void skein_edit_set_id (SkeinScenario *scenario, SkeinItem *item, const char *id);
/* Operations that used a deleted port keep its position; a deleted operation takes its flight. */
void skein_edit_delete (SkeinScenario *scenario, const GPtrArray *items);
/* How to commit @after, from which @items have been deleted. */
SkeinCommitKind skein_edit_get_kind_of_deletion (const SkeinScenario *after,
                                                 const GPtrArray *items);
/* Adds copies @offset_m to the south-east, and returns them, lent. Operations that are copied with
 * their port use its copy. */
GPtrArray *skein_edit_duplicate (SkeinScenario *scenario, const GPtrArray *items, double offset_m);

typedef struct
{
  guint count;
  const GPtrArray *ports; /* of SkeinPort: one at least, or two for trips between them */
  SkeinSpan period;
  gboolean between_ports; /* or else round trips to a service point */
  double range_m, service_s;
  const char *aircraft; /* the id of one of the scenario's types; NULL for spheres */
  guint32 seed;
} SkeinBatch;

/* Adds operations that leave evenly over the period, from each port in turn, and returns them,
 * lent. Service points lie in the airspace, clear of zones; it fails if there is no room. */
GPtrArray *skein_edit_add_batch (SkeinScenario *scenario, const SkeinBatch *batch, GError **error);
