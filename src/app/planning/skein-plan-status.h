/* The header bar's word on how the plan stands, with its figures in a popover.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_PLAN_STATUS (skein_plan_status_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPlanStatus, skein_plan_status, SKEIN, PLAN_STATUS, AdwBin)

/* What the plan's state means for the user, in a sentence or two. */
const char *skein_plan_status_get_advice (SkeinWorkspace *workspace);
