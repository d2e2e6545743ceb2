/* A credit in the map's corner.
 *
 * Property: "markup", which hides it while it is NULL. */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_MAP_CREDIT (skein_map_credit_get_type ())
G_DECLARE_FINAL_TYPE (SkeinMapCredit, skein_map_credit, SKEIN, MAP_CREDIT, AdwBin)
