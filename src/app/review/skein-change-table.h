/* The flights that an event changed, with the time and distance that it added to each.
 *
 * Given at construction: "review", "map". */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_CHANGE_TABLE (skein_change_table_get_type ())
G_DECLARE_FINAL_TYPE (SkeinChangeTable, skein_change_table, SKEIN, CHANGE_TABLE, AdwBin)
