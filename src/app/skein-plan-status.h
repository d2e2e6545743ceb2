/* Tells the user how the plan stands, from the workspace's verdict. */

#pragma once

#include "app/skein-window.h"

void skein_plan_status_attach (SkeinWindow *window);

/* @scenario declares the conflicts that the check found. */
typedef void (*SkeinExportFunc) (const SkeinScenario *scenario, gpointer data);
/* Every export of flights starts here. A plan that is out of date is refused, and one that is not
 * safe or not complete needs the user's word. @confirmed may be called later, or never. */
void skein_confirm_export (SkeinWindow *window, SkeinExportFunc confirmed, gpointer data);
