/* The operations in rows and columns. The selected rows are the workspace's selection, and one
 * column is current: together they are the cells that are being worked on.
 *
 * "column" is a read-only property. "activated" is emitted for Enter or a double click. */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_CELL_GRID (skein_cell_grid_get_type ())
G_DECLARE_FINAL_TYPE (SkeinCellGrid, skein_cell_grid, SKEIN, CELL_GRID, AdwBin)

/* As skein-sheet.h numbers them. */
guint skein_cell_grid_get_column (SkeinCellGrid *self);
/* The operations from the first selected row down, lent, in the order on show; none if no row is
 * selected. */
GPtrArray *skein_cell_grid_list_rows (SkeinCellGrid *self);
