/* Keeps the workspace's SKEIN_FINDINGS_PLAN in step with its verdict.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_PLAN_FINDINGS (skein_plan_findings_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPlanFindings, skein_plan_findings, SKEIN, PLAN_FINDINGS, GObject)
