#pragma once

#include "app/skein-window.h"

void skein_route_layer_attach (SkeinWindow *window);
void skein_plan_findings_attach (SkeinWindow *window);
