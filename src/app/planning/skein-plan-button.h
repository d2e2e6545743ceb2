/* The header bar's Plan button, with the menu of planning options.
 *
 * Given at construction: "planner". */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_PLAN_BUTTON (skein_plan_button_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPlanButton, skein_plan_button, SKEIN, PLAN_BUTTON, AdwBin)
