/* A window with all the operations in a table, to sort, edit, repeat and paste into. */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_OPERATIONS_TABLE (skein_operations_table_get_type ())
G_DECLARE_FINAL_TYPE (SkeinOperationsTable,
                      skein_operations_table,
                      SKEIN,
                      OPERATIONS_TABLE,
                      AdwWindow)

GtkWindow *skein_operations_table_new (SkeinWorkspace *workspace, GtkWindow *parent);
