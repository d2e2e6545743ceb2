/* What Skein is, and whose work it uses. */

#pragma once

#include <gtk/gtk.h>

void skein_about_show (GtkWindow *parent);
