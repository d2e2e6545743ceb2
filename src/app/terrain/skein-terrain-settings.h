/* The preferences that say where terrain comes from. */

#pragma once

#include "elevation/skein-survey.h"

SkeinProvider skein_terrain_get_provider (void);

/* The key of the setting that holds @provider's address. */
const char *skein_terrain_get_url_key (SkeinProvider provider);

/* The chosen provider's address; empty for the public server. */
char *skein_terrain_dup_url (void);
