/* The bar under the map: the clock, playback, and a chart of the plan to scrub along.
 *
 * Given at construction: "review". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_TIMELINE (skein_timeline_get_type ())
G_DECLARE_FINAL_TYPE (SkeinTimeline, skein_timeline, SKEIN, TIMELINE, GtkBox)

/* Lends its actions: play, step-back, step-forward, whole-plan. */
GActionMap *skein_timeline_get_actions (SkeinTimeline *self);
