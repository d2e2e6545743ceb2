/* Asks whether to use OpenStreetMap's public Nominatim server, with its usage policy in view. The
 * responses are "use", "other" and "cancel". */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_PUBLIC_SEARCH_DIALOG (skein_public_search_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPublicSearchDialog,
                      skein_public_search_dialog,
                      SKEIN,
                      PUBLIC_SEARCH_DIALOG,
                      AdwMessageDialog)

GtkWindow *skein_public_search_dialog_new (GtkWindow *parent);
