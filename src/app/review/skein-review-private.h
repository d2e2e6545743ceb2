/* The parts of the review, each attached once to a window. */

#pragma once

#include "app/review/skein-review.h"

void skein_route_layer_attach (SkeinReview *review);
void skein_marker_layer_attach (SkeinReview *review);
void skein_drone_layer_attach (SkeinReview *review);
void skein_legend_attach (SkeinReview *review);
void skein_flight_panel_attach (SkeinReview *review);
void skein_timeline_attach (SkeinReview *review);
void skein_plan_findings_attach (SkeinReview *review);
void skein_what_if_attach (SkeinReview *review);
void skein_events_page_attach (SkeinReview *review);
void skein_compare_attach (SkeinReview *review);
void skein_alone_attach (SkeinReview *review);

/* Stops playback. A playhead that was nowhere is put at the plan's start. Returns its time. */
double skein_timeline_pause (SkeinReview *review);
/* The sortable table of the flights that the event on show changed. */
GtkWidget *skein_change_table_new (SkeinReview *review);
/* What happened to the flight, and why, in a line. */
char *skein_change_dup_story (const SkeinRouteSet *set, const SkeinShownRoute *route);
