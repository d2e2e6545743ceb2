/* The sidebar's Events page.
 *
 * Properties to bind to: "has-events"; "notice", which is NULL unless the routes on show are not
 * the current plan.
 *
 * Given at construction: "review". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_EVENTS_PAGE (skein_events_page_get_type ())
G_DECLARE_FINAL_TYPE (SkeinEventsPage, skein_events_page, SKEIN, EVENTS_PAGE, GtkBox)

/* Lends its actions: previous-event, next-event, before-after, current-plan, take-back-event,
 * adjust-event. */
GActionMap *skein_events_page_get_actions (SkeinEventsPage *self);
