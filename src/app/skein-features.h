/* Everything that the window does is a feature, attached once to each new window. */

#pragma once

#include "app/skein-window.h"

void skein_features_attach (SkeinWindow *window);

/* The features that need no header of their own. */
void skein_autosave_attach (SkeinWindow *window);
void skein_exchange_attach (SkeinWindow *window);
void skein_terrain_attach (SkeinWindow *window);
void skein_undo_attach (SkeinWindow *window);
void skein_navigation_attach (SkeinWindow *window);
void skein_planning_attach (SkeinWindow *window);
void skein_progress_attach (SkeinWindow *window);
void skein_welcome_attach (SkeinWindow *window);
void skein_review_attach (SkeinWindow *window);
