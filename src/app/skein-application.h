/* The application. Each run of the program has one window, so that --offline holds for all that it
 * does. */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_APPLICATION (skein_application_get_type ())
G_DECLARE_FINAL_TYPE (SkeinApplication, skein_application, SKEIN, APPLICATION, AdwApplication)

SkeinApplication *skein_application_new (void);
