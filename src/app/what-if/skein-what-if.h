/* An event that is being prepared: what it brings, whom it would hit, and rerouting for it.
 * The document stays as it is until the fleet is rerouted.
 *
 * Signals: "items-changed", when something is added or removed;
 * "changed", after that and after every other change. */

#pragma once

#include "app/editor/skein-form.h"
#include "app/review/skein-review-private.h"
#include "reroute/skein-reroute.h"

#define SKEIN_TYPE_WHAT_IF (skein_what_if_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWhatIf, skein_what_if, SKEIN, WHAT_IF, GObject)

struct _SkeinWhatIf
{
  GObject parent;
  SkeinReview *review;
  SkeinEvent *event; /* while it is empty, its time follows the playhead */
  SkeinRerouteOptions options;
  gboolean is_judged;    /* whether the review's hit flights, or @problem, are this event's */
  char *problem;         /* why the event cannot be applied; nullable */
  GPtrArray *bad_fields; /* entries on the page; while there are any, the event is not what the user
                            means */
};

gboolean skein_what_if_is_empty (SkeinWhatIf *self);
/* Moves the event, and all that it brings, in time. */
void skein_what_if_set_time (SkeinWhatIf *self, double at_s);
/* Puts @item at @index in the event's list of its kind, taking the reference. */
void skein_what_if_replace (SkeinWhatIf *self, guint index, gpointer item);
/* Removes an entry from one of the event's lists. */
void skein_what_if_remove (SkeinWhatIf *self, GPtrArray *list, guint index);
void skein_what_if_discard (SkeinWhatIf *self);
/* Call after changing the event's lists. */
void skein_what_if_announce (SkeinWhatIf *self);

/* Makes @plan, which rerouting made from @basis, the document's, and shows the outcome. */
void
skein_what_if_adopt (SkeinReview *review, const SkeinScenario *basis, const SkeinScenario *plan);

/* A card with the fields of one entry of the event's lists. It lasts until "items-changed". */
GtkWidget *skein_what_if_new_card (SkeinWhatIf *self, GPtrArray *list, guint index);
/* Shows the nullable @message at the field, and counts it among the bad ones or not. */
void skein_what_if_flag_field (SkeinWhatIf *self, const SkeinFormRow *row, const char *message);

void skein_what_if_attach_tools (SkeinWhatIf *self);
void skein_what_if_attach_page (SkeinWhatIf *what_if);
void skein_what_if_attach_layer (SkeinWhatIf *what_if);
/* Opens the comparison of the strategies on the event, with the rest of its options. */
void skein_compare_strategies (SkeinWhatIf *what_if);
