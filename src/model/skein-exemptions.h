/* Where a scenario lets flights into zones. Whoever approves a plan must be told of these. */

#pragma once

#include "model/skein-scenario.h"

typedef struct
{
  const char *name;      /* a zone's id or kind */
  GPtrArray *operations; /* of SkeinOperation: those that hold it */
  GPtrArray *zones;      /* of SkeinZone: those that it opens, which may be none */
} SkeinPermit;

/* It borrows from the scenario. */
typedef struct
{
  GArray *permits;    /* of SkeinPermit, in the order in which they first appear */
  GPtrArray *ignored; /* of SkeinZone */
} SkeinExemptions;

SkeinExemptions *skein_exemptions_new (const SkeinScenario *scenario);
void skein_exemptions_free (SkeinExemptions *exemptions);

/* A translated sentence for each permit, and one for all ignored zones. Each list in a sentence
 * names at most @max_names items, and counts the rest. */
GStrv skein_exemptions_describe (const SkeinExemptions *exemptions, guint max_names);

/* For zones that are removed: their permits would open any later zone that got the same id. The
 * keys of @zones are the ids. */
void skein_scenario_revoke_permits (SkeinScenario *scenario, GHashTable *zones);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinExemptions, skein_exemptions_free)
