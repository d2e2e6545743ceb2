/* The scenario's items as a list, filtered and sorted, whose selection is the workspace's.
 * Rows are made only when they are shown, so its size hardly matters. */

#pragma once

#include "app/document/skein-workspace.h"

#define SKEIN_TYPE_ITEM_MODEL (skein_item_model_get_type ())
G_DECLARE_FINAL_TYPE (SkeinItemModel, skein_item_model, SKEIN, ITEM_MODEL, GObject)

#define SKEIN_ALL_KINDS (-1)

/* Within each kind. */
typedef enum
{
  SKEIN_SORT_FILE,
  SKEIN_SORT_NAME,
  SKEIN_SORT_TIME,
  SKEIN_SORT_PRIORITY,
} SkeinSort;

/* A GtkSelectionModel. */
SkeinItemModel *skein_item_model_new (SkeinWorkspace *workspace);
/* @kind is a SkeinItemKind, or SKEIN_ALL_KINDS. Each word of @search must be found in the name,
 * the id, or an operation's ports. */
void
skein_item_model_configure (SkeinItemModel *self, int kind, const char *search, SkeinSort sort);
/* Returns the text by which @item is sorted; or NULL, with the number by which it is in @number. */
typedef char *(*SkeinSortFunc) (const SkeinItem *item, double *number, gpointer data);
/* Sorts by @func in place of the configured order, unless it is NULL. */
void skein_item_model_sort_by (SkeinItemModel *self,
                               SkeinSortFunc func,
                               gpointer data,
                               gboolean is_descending);
/* NULL beyond the end. */
const SkeinItem *skein_item_model_get (SkeinItemModel *self, guint position);
/* How many items the row stands for: one, or all the buildings. */
guint skein_item_model_count_at (SkeinItemModel *self, guint position);
gboolean skein_item_model_find (SkeinItemModel *self, const SkeinItem *item, guint *position);
