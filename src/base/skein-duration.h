/* A length of time as people read it. */

#pragma once

#include <glib.h>

/* "45 s", "12 min 30 s", "3 h 5 min". */
char *skein_show_duration (double duration_s);
