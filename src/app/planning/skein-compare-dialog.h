/* Compares solvers or rerouting strategies. It commits an adopted plan by itself.
 *
 * Signal: "rerouting-adopted" (const SkeinScenario *basis, const SkeinScenario *plan), for the
 * owner of the event to commit.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"
#include "reroute/skein-reroute.h"

#include <adwaita.h>

#define SKEIN_TYPE_COMPARE_DIALOG (skein_compare_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SkeinCompareDialog, skein_compare_dialog, SKEIN, COMPARE_DIALOG, AdwWindow)

/* Compares the solvers; or, given an @event, the strategies with the rest of @options. It starts at
 * once. The dialog is modal, and destroys itself when a result is adopted. */
GtkWindow *skein_compare_dialog_new (SkeinWorkspace *workspace,
                                     GtkWindow *parent,
                                     const SkeinEvent *event,
                                     const SkeinRerouteOptions *options);
