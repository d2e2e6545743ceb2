#pragma once

#include <adwaita.h>

/* Each run of the program has one window, so that --offline holds for all that it does. */
AdwApplication *skein_application_new (void);
