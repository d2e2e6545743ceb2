/* What is being reviewed: the routes on show, how they look, and the step of the plan's history.
 * The widgets and layers of this folder observe it.
 *
 * Signals, none with arguments:
 *   "routes-changed"     there is another set, or its figures need other units
 *   "style-changed"      the style or the hit flights changed
 *   "verdicts-changed"
 *   "hover-changed"
 *   "paused"             the timeline is to stop
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"
#include "app/review/skein-route-style.h"

#define SKEIN_TYPE_REVIEW (skein_review_get_type ())
G_DECLARE_FINAL_TYPE (SkeinReview, skein_review, SKEIN, REVIEW, GObject)

/* Read these freely; change them through the functions. */
struct _SkeinReview
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
  GSignalGroup *settings_signals;

  SkeinRouteSet *routes; /* NULL with no plan; it follows the workspace after a moment */
  SkeinStep step;        /* the one asked for, which @routes will show */
  SkeinRouteStyle style;
  GHashTable *hit;                /* the ids that the event being prepared would hit; nullable */
  const SkeinShownRoute *hovered; /* nullable */

  /* private */
  SkeinVerdict *verdicts[2];          /* after and before the step's event */
  const SkeinEventRecord *last_event; /* only compared */
};

/* Shows another step of the plan's history. The routes follow after a moment. */
void skein_review_go_to (SkeinReview *self, SkeinStep step);

void skein_review_set_style (SkeinReview *self, SkeinRouteStyle style);

/* Takes the nullable set. */
void skein_review_set_hit (SkeinReview *self, GHashTable *hit);

void skein_review_set_hovered (SkeinReview *self, const SkeinShownRoute *route);

/* Of the step's event, from skein_check() and never from the file. NULL until it is known. */
const SkeinVerdict *skein_review_get_event_verdict (SkeinReview *self, gboolean before);

/* The conflicts that were found among the routes on show. NULL until they are known. */
const GPtrArray *skein_review_get_conflicts (SkeinReview *self);

/* NULL unless the selection is one operation, and it has been planned. */
const SkeinShownRoute *skein_review_get_selected (SkeinReview *self);

/* The document's operation of that id, which the routes may outlive for a moment; or NULL. */
const SkeinItem *skein_review_find_operation (SkeinReview *self, const char *id);

/* Whether the operation of that id is among the selected items. */
gboolean skein_review_is_selected (SkeinReview *self, const char *id);

/* Whether the route passes the filter, at the playhead. */
gboolean skein_review_admits (SkeinReview *self, const SkeinShownRoute *route);

/* Whether there is a plan, and it is up to date. */
gboolean skein_review_has_plan (SkeinReview *self);

/* Stops playback. A playhead that was nowhere is put at the plan's start. Returns its time. */
double skein_review_pause (SkeinReview *self);
