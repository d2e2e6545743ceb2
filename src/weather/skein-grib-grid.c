/* Walks the messages of GRIB's editions 1 and 2 (WMO-No. 306, FM 92) for their grids and packing.
 * Octets count from 1 in that standard, and from 0 here. */

#include "config.h"

#include "weather/skein-grib-grid.h"

#include "base/skein-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_PADDING 1000 /* before a message, for a bulletin's heading */
#define INDICATOR_BYTES 16
#define FOLLOWS_GRID 0x08 /* among the "resolution and component flags" */
#define HAS_GRID 0x80     /* among the flags of edition 1's product */
#define HAS_BITMAP 0x40   /* among the same */
#define RUNS_WEST 0x80    /* in the scanning mode */
#define GRID_SECTION 3
#define PACKING_SECTION 5

typedef struct
{
  const guint8 *data;
  gsize size;
} Slice;

/* Most significant first; 0 beyond the end. */
static guint64
read_number (Slice slice, gsize offset, guint n_bytes)
{
  guint64 number = 0;

  for (guint k = 0; k < n_bytes && offset + n_bytes <= slice.size; k++)
    number = number << 8 | slice.data[offset + k];
  return number;
}

/* Empty unless all of it is there. */
static Slice
cut (Slice slice, guint64 offset, guint64 size)
{
  if (offset > slice.size || size > slice.size - offset)
    return (Slice){ slice.data, 0 };
  return (Slice){ slice.data + offset, size };
}

static guint64
get_edition (Slice message)
{
  return read_number (message, 7, 1);
}

/* From the start of the next message to the end of the file; empty if there is none. */
static Slice
find_message (Slice rest)
{
  for (gsize k = 0; k <= MAX_PADDING && k + INDICATOR_BYTES <= rest.size; k++)
    {
      Slice from_here = cut (rest, k, rest.size - k);

      if (memcmp (from_here.data, "GRIB", 4) == 0
          && (get_edition (from_here) == 1 || get_edition (from_here) == 2))
        return from_here;
    }
  return cut (rest, 0, 0);
}

/* In edition 2, the first of its kind from @offset on; empty if there is none. */
static Slice
find_section (Slice message, gsize offset, guint kind)
{
  for (;;)
    {
      Slice section = cut (message, offset, read_number (message, offset, 4));

      if (section.size == 0 || read_number (section, 4, 1) == kind)
        return section;
      offset += section.size;
    }
}

static Slice
find_grid (Slice message)
{
  if (get_edition (message) == 1)
    {
      guint64 offset = 8 + read_number (message, 8, 3);

      return cut (message, offset,
                  read_number (message, 15, 1) & HAS_GRID ? read_number (message, offset, 3) : 0);
    }
  return find_section (message, INDICATOR_BYTES, GRID_SECTION);
}

/* Templates from 10 to 39 are projections, and have the flags sooner than grids in degrees. */
static gsize
locate_flags (Slice grid, guint64 edition)
{
  guint64 template = read_number (grid, 12, 2);

  if (edition == 1)
    return 16;
  return template >= 10 && template <40 ? 46 : 54;
}

/* GDAL misplaces rows that run from east to west, and a grid in degrees that leaves its step out.
 */
static gboolean
can_place (Slice grid, guint64 edition)
{
  guint64 template = read_number (grid, 12, 2);

  if (edition == 1)
    {
      guint64 kind = read_number (grid, 5, 1);
      gboolean is_in_degrees = kind == 0 || kind == 4 || kind == 10; /* plain, Gaussian, rotated */

      return !(read_number (grid, 27, 1) & RUNS_WEST)
             && !(is_in_degrees && read_number (grid, 23, 2) == G_MAXUINT16);
    }
  if (template >= 10 && template <40)
    return !(read_number (grid, template == 10 ? 59 : 64, 1) & RUNS_WEST);
  return !(read_number (grid, 71, 1) & RUNS_WEST) && read_number (grid, 63, 4) != G_MAXUINT32;
}

/* Apart from the flags, which may differ between the wind and other quantities. Edition 1 appends
 * the levels of some messages to their grid. */
static gboolean
is_same_grid (Slice a, Slice b, guint64 edition)
{
  gsize flags = locate_flags (a, edition);

  for (gsize k = 5; k < MIN (a.size, b.size); k++)
    if (k != flags && a.data[k] != b.data[k])
      return FALSE;
  return TRUE;
}

/* Its numbers are IBM's: a sign, a power of 16, and a fraction. */
static void
add_edition_1_field (GArray *fields, Slice message, guint number)
{
  SkeinGribField field = { .message = number, .constant = NAN };
  guint64 offset = 8 + read_number (message, 8, 3) + find_grid (message).size, bits;

  if (read_number (message, 15, 1) & HAS_BITMAP)
    offset += read_number (message, offset, 3);
  bits = read_number (message, offset + 6, 4);
  if (read_number (message, offset + 10, 1) == 0)
    field.constant =
        ldexp (bits & 0xffffff, 4 * ((int)(bits >> 24 & 0x7f) - 64) - 24) * (bits >> 31 ? -1 : 1);
  field.has_decimal_scale = read_number (message, 34, 2) != 0;
  g_array_append_val (fields, field);
}

/* A constant has no bits for each value, or in complex packing no groups of values. */
static gboolean
is_constant (Slice packing)
{
  guint64 template = read_number (packing, 9, 2);

  if (template == 2 || template == 3)
    return read_number (packing, 31, 4) == 0;
  return (template == 0 || (template >= 40 && template <= 42)) && read_number (packing, 19, 1) == 0;
}

static void
add_edition_2_fields (GArray *fields, Slice message, guint number)
{
  for (Slice section = find_section (message, INDICATOR_BYTES, PACKING_SECTION); section.size > 0;
       section =
           find_section (message, section.data + section.size - message.data, PACKING_SECTION))
    {
      union
      {
        guint32 bits;
        float value;
      } reference = { .bits = read_number (section, 11, 4) };
      SkeinGribField field = { .message = number,
                               .constant = is_constant (section) ? reference.value : NAN,
                               .has_decimal_scale = read_number (section, 17, 2) != 0 };

      g_array_append_val (fields, field);
    }
}

static Slice
get_slice (GBytes *bytes)
{
  return (Slice){ g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };
}

gboolean
skein_is_grib (GBytes *bytes)
{
  return find_message (get_slice (bytes)).size > 0;
}

gboolean
skein_grib_scan (GBytes *bytes, GArray *fields, gboolean *follows_grid, GError **error)
{
  Slice rest = find_message (get_slice (bytes)), first = { 0 };

  *follows_grid = FALSE;
  for (guint number = 1; rest.size > 0; number++)
    {
      guint64 edition = get_edition (rest);
      Slice message =
          cut (rest, 0, edition == 1 ? read_number (rest, 4, 3) : read_number (rest, 8, 8));
      Slice grid = find_grid (message);

      if (message.size < INDICATOR_BYTES
          || memcmp (message.data + message.size - 4, "7777", 4) != 0)
        return skein_fail (error, SKEIN_ERROR_INVALID, _ ("message %u is damaged or cut short"),
                           number);
      if (number == 1)
        first = grid;
      if (!is_same_grid (first, grid, edition))
        return skein_fail (
            error, SKEIN_ERROR_UNSUPPORTED,
            _ ("message %u has another grid than the first; save the wind’s messages on their own"),
            number);
      if (!can_place (grid, edition))
        return skein_fail (
            error, SKEIN_ERROR_UNSUPPORTED,
            _ ("message %u has a grid that runs from east to west or states no step, which cannot be read"),
            number);
      if (read_number (grid, locate_flags (grid, edition), 1) & FOLLOWS_GRID)
        *follows_grid = TRUE;
      if (edition == 1)
        add_edition_1_field (fields, message, number);
      else
        add_edition_2_fields (fields, message, number);
      rest = find_message (cut (rest, message.size, rest.size - message.size));
    }
  return TRUE;
}
