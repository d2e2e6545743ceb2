/* The 4D volumes that a plan's flights claim under ASTM F3548. A flight's volumes are its intent.
 *
 * An intent contains the flight's buffer from take-off until its pad is clear, and keeps the
 * standard's limit of vertices. The network refuses an intent that meets another, so volumes are
 * cut more finely where two flights pass close. */

#pragma once

#include "model/skein-scenario.h"

#include <gio/gio.h>

#define SKEIN_INTENT_MAX_VERTICES 10000

typedef struct
{
  GArray *outline;     /* of SkeinLonLat: convex, anticlockwise, and not closed */
  SkeinSpan heights_m; /* above the ellipsoid, in whole millimetres */
  SkeinSpan time_s;    /* in whole milliseconds */
} SkeinIntentVolume;

typedef struct _SkeinIntents SkeinIntents;

/* Cuts the intents of all flights together, so that any of them can be filed with any other.
 * A flight whose times do not increase gets none. @plan must outlive the result. It blocks, and
 * fails if the geoid is not installed, or the plan is too wide for one plane. */
SkeinIntents *
skein_intents_new (const SkeinScenario *plan, GCancellable *cancellable, GError **error);
void skein_intents_free (SkeinIntents *intents);

/* Returns a new array of SkeinIntentVolume, in the order of time. The operation must have one. */
GArray *skein_intents_dup_volumes (const SkeinIntents *intents, const char *operation);
/* The ids of the operations whose intents could not be kept a centimetre from this one's. */
const GPtrArray *skein_intents_get_met (const SkeinIntents *intents, const char *operation);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinIntents, skein_intents_free)
