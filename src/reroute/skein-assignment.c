/* The Hungarian method by shortest augmenting paths (Jonker and Volgenant, 1987). */

#include "reroute/skein-assignment.h"

#include "base/skein-heap.h"

/* The cost of the column that each row has to itself, and that stands for none. */
#define LAST_RESORT 1e9

typedef struct
{
  double price, distance;
  guint row; /* that holds it */
  guint via; /* the offer by which this round reached it */
  guint round;
} Column;

typedef struct
{
  SkeinOffer *offers;
  guint *first_offer, *taken; /* for each row */
  Column *columns;
  SkeinHeap queue;
  GArray *reached;
} Auction;

static void
push_offers (Auction *auction, guint row, double base, guint round)
{
  for (guint k = auction->first_offer[row]; k < auction->first_offer[row + 1]; k++)
    {
      const SkeinOffer *offer = &auction->offers[k];

      if (auction->columns[offer->column].round != round)
        skein_heap_push (
            &auction->queue,
            (SkeinHeapEntry){ base + offer->cost + auction->columns[offer->column].price,
                              offer->column, k });
    }
}

static Column *
find_free_column (Auction *auction, guint row)
{
  auction->queue.count = 0;
  g_array_set_size (auction->reached, 0);
  push_offers (auction, row, 0, row + 1);
  for (;;)
    {
      SkeinHeapEntry entry = skein_heap_pop (&auction->queue);
      Column *column = &auction->columns[entry.item];

      if (column->round == row + 1)
        continue;
      *column = (Column){ column->price, entry.key, column->row, entry.from, row + 1 };
      if (column->row == SKEIN_UNASSIGNED)
        return column;
      g_array_append_val (auction->reached, entry.item);
      push_offers (auction, column->row,
                   entry.key - auction->offers[auction->taken[column->row]].cost - column->price,
                   row + 1);
    }
}

static void
add_row (Auction *auction, guint row)
{
  Column *column = find_free_column (auction, row);

  for (guint k = 0; k < auction->reached->len; k++)
    {
      Column *passed = &auction->columns[g_array_index (auction->reached, guint, k)];

      passed->price += column->distance - passed->distance;
    }
  while (column != NULL)
    {
      guint mover = auction->offers[column->via].row, given_up = auction->taken[mover];

      column->row = mover;
      auction->taken[mover] = column->via;
      column = mover != row ? &auction->columns[auction->offers[given_up].column] : NULL;
    }
}

guint *
skein_assign (const SkeinOffer *offers, guint n_offers, guint n_rows, guint n_columns)
{
  g_autofree SkeinOffer *all = g_new0 (SkeinOffer, n_offers + n_rows + 1);
  g_autofree guint *first_offer = g_new0 (guint, n_rows + 1);
  g_autofree Column *columns = g_new0 (Column, n_columns + n_rows + 1);
  g_autoptr (GArray) reached = g_array_new (FALSE, FALSE, sizeof (guint));
  Auction auction = { all, first_offer, g_new0 (guint, n_rows + 1), columns, .reached = reached };

  for (guint row = 0, k = 0; row < n_rows; row++)
    {
      for (; k < n_offers && offers[k].row == row; k++)
        all[k + row] = offers[k];
      all[k + row] = (SkeinOffer){ row, n_columns + row, LAST_RESORT };
      first_offer[row + 1] = k + row + 1;
    }
  for (guint k = 0; k < n_columns + n_rows; k++)
    columns[k].row = SKEIN_UNASSIGNED;

  for (guint row = 0; row < n_rows; row++)
    add_row (&auction, row);
  for (guint row = 0; row < n_rows; row++)
    auction.taken[row] =
        all[auction.taken[row]].column < n_columns ? auction.taken[row] - row : SKEIN_UNASSIGNED;
  g_free (auction.queue.entries);
  return auction.taken;
}
