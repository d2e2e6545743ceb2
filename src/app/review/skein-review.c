/* Reviewing a plan: its routes on the map, and its problems in the list. */

#include "app/review/skein-review-private.h"
#include "app/skein-features.h"

void
skein_review_attach (SkeinWindow *window)
{
  skein_route_layer_attach (window);
  skein_plan_findings_attach (window);
}
