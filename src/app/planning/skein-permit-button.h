/* Offers a rejected operation a permit for the zones that are in its way. It is hidden while there
 * is none to offer. */

#pragma once

#include "app/document/skein-workspace.h"
#include <adwaita.h>

#define SKEIN_TYPE_PERMIT_BUTTON (skein_permit_button_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPermitButton, skein_permit_button, SKEIN, PERMIT_BUTTON, AdwBin)

/* @flight is nullable. A press gives the permit, and has the operation planned again. */
void skein_permit_button_show (SkeinPermitButton *self,
                               SkeinWorkspace *workspace,
                               const SkeinFlight *flight);
