/* Finds the files that came with the running program, under any prefix or in the build folder. */

#pragma once

/* Call it first in main(), before GLib reads the environment and before any thread starts. It
 * loads Skein's translations, and lets GLib and GTK find the installed schema and icons. */
void skein_installation_use (void);
