/* Tells the user how the plan stands, from the workspace's verdict. */

#pragma once

#include "app/skein-window.h"

void skein_plan_status_attach (SkeinWindow *window);

/* What the plan's state means for the user, in a sentence or two. */
const char *skein_plan_status_get_advice (SkeinWorkspace *workspace);
