/* The assignment problem, on a sparse table of costs. */

#pragma once

#include <glib.h>

typedef struct
{
  guint row, column;
  double cost; /* not negative */
} SkeinOffer;

#define SKEIN_UNASSIGNED G_MAXUINT

/* Gives as many rows as possible a column each, for the least total cost. @offers are in order
 * of row. Returns for each row the index of its offer, or SKEIN_UNASSIGNED. */
guint *skein_assign (const SkeinOffer *offers, guint n_offers, guint n_rows, guint n_columns);
