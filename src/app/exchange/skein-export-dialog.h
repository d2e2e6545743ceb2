/* Exports the plan or the zones in another program's format.
 *
 * Property to bind to: "chosen-format", a SkeinExportFormat.
 *
 * Given at construction: "workspace", "files", "planner". */

#pragma once

#include "app/document/skein-files.h"
#include "app/document/skein-workspace.h"
#include "app/planning/skein-plan-runner.h"
#include "formats/export/skein-export.h"

#include <adwaita.h>

#define SKEIN_TYPE_EXPORT_DIALOG (skein_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SkeinExportDialog, skein_export_dialog, SKEIN, EXPORT_DIALOG, AdwWindow)

/* The dialog is modal, starts on @format, and destroys itself when a file is named. */
GtkWindow *skein_export_dialog_new (SkeinWorkspace *workspace,
                                    SkeinFiles *files,
                                    SkeinPlanRunner *planner,
                                    GtkWindow *parent,
                                    SkeinExportFormat format);
