/* Tries each separator on each of the first rows, and takes for the header the row that names the
 * most known columns. A title is reduced to a key, in lower case and without its unit, and looked
 * up in the tables below. */

#include "formats/import/skein-import-columns.h"

#include "base/skein-scan.h"

#include <math.h>

#define MAX_TITLE_ROWS 50
#define MAX_COLUMNS 1000

/* Words of a title that say nothing of which column it is, as in "lat (deg N)". */
#define FILLERS "deg degrees dd decimal wgs84 wgs 84 gps in n e"
#define LATS                                                                                       \
  "lat latitude latitud latitudine breite breitengrad geographischebreite breedtegraad 緯度 纬度 широта"
#define LONS                                                                                       \
  "lon long lng longitude longitud longitudine lange laenge langengrad laengengrad geographischelange lengtegraad 経度 经度 долгота"
#define WHOLES                                                                                     \
  "coordinates coords position location latlon latlng latlong latitudelongitude wkt geometry"

/* Headers in lower case, without spaces, accents or units. Of two for a column the earlier wins. */
static const struct
{
  int column;
  const char *headers;
} meanings[] = {
  { SKEIN_COLUMN_SITE + SKEIN_PLACE_LAT, LATS },
  { SKEIN_COLUMN_SITE + SKEIN_PLACE_LON, LONS },
  { SKEIN_COLUMN_SITE + SKEIN_PLACE_LAT, "y ycoord pointy" },
  { SKEIN_COLUMN_SITE + SKEIN_PLACE_LON, "x xcoord pointx" },
  { SKEIN_COLUMN_SITE + SKEIN_PLACE_WHOLE, WHOLES },
  { SKEIN_COLUMN_ID, "id identifier portid operationid siteid flightid" },
  { SKEIN_COLUMN_ID, "code ref operation flight" },
  { SKEIN_COLUMN_NAME,
    "name portname sitename operationname nom naam nombre nome bezeichnung 名称 名前 название" },
  { SKEIN_COLUMN_NAME, "title label site port facility facilityname place standort 施設名" },
  { SKEIN_COLUMN_DURATION, "serviceduration servicetime duration hover hovertime" },
  { SKEIN_COLUMN_HEIGHT, "serviceheight" },
  { SKEIN_COLUMN_EASTING, "easting eastings utmx utmeasting rechtswert ostwert" },
  { SKEIN_COLUMN_DEPART, "depart departure departtime departuretime earliestdeparture" },
  { SKEIN_COLUMN_DEPART, "takeoff takeofftime starttime time" },
  { SKEIN_COLUMN_MAX_DELAY, "maxdelay maximumdelay delay" },
  { SKEIN_COLUMN_SPEED, "speed maxspeed cruisespeed" },
  { SKEIN_COLUMN_CLIMB, "climb climbrate climbspeed" },
  { SKEIN_COLUMN_RADIUS, "radius" },
  { SKEIN_COLUMN_ENDURANCE, "endurance" },
  { SKEIN_COLUMN_PRIORITY, "priority" },
};

static const struct
{
  SkeinColumn column;
  const char *words;
} places[] = {
  { SKEIN_COLUMN_START, "start from origin pickup" },
  { SKEIN_COLUMN_GOAL, "goal to destination dest end" },
  { SKEIN_COLUMN_SERVICE, "service delivery dropoff drop" },
};

/* In metres and seconds; NAN if @word is no unit. */
static double
scan_any_unit (const char *word)
{
  static const SkeinDimension dimensions[] = { SKEIN_DIMENSION_LENGTH, SKEIN_DIMENSION_SPEED,
                                               SKEIN_DIMENSION_DURATION };
  double size = skein_text_is_among (word, FILLERS) ? 1 : NAN;

  for (guint k = 0; k < G_N_ELEMENTS (dimensions) && isnan (size); k++)
    size = skein_scan_unit (word, dimensions[k]);
  return size;
}

/* Returns the words joined, but for those of a unit, which goes to @factor. */
static char *
dup_key (const char *header, double *factor)
{
  g_auto (GStrv) words = skein_text_dup_words (header);
  GString *key = g_string_new (NULL);
  gboolean has_length = FALSE;

  *factor = 1;
  for (guint k = 0; words[k] != NULL; k++)
    {
      double size = scan_any_unit (words[k]);

      if (isnan (size))
        g_string_append (key, words[k]);
      /* A time after a length, as in km/h, divides. */
      else if (has_length && !isnan (skein_scan_unit (words[k], SKEIN_DIMENSION_DURATION)))
        *factor /= size;
      else
        *factor *= size;
      if (!isnan (skein_scan_unit (words[k], SKEIN_DIMENSION_LENGTH)))
        has_length = TRUE;
    }
  return g_string_free (key, FALSE);
}

double
skein_table_scan_unit (const char *text)
{
  double factor;
  g_autofree char *rest = dup_key (text, &factor);

  return rest[0] == '\0' ? factor : NAN;
}

static int
find_part_of_place (const char *key)
{
  if (skein_text_is_among (key, LATS " y"))
    return SKEIN_PLACE_LAT;
  if (skein_text_is_among (key, LONS " x"))
    return SKEIN_PLACE_LON;
  return key[0] == '\0' || skein_text_is_among (key, WHOLES " port portid id name point")
             ? SKEIN_PLACE_WHOLE
             : -1;
}

/* Such as "startlat", "latfrom" or "goal". */
static int
find_place_column (const char *key)
{
  gsize length = strlen (key);

  for (gsize cut = 0; cut <= length; cut++)
    {
      g_autofree char *head = g_strndup (key, cut);

      for (guint k = 0; k < G_N_ELEMENTS (places); k++)
        {
          int part = -1;

          if (skein_text_is_among (head, places[k].words))
            part = find_part_of_place (key + cut);
          else if (skein_text_is_among (key + cut, places[k].words))
            part = find_part_of_place (head);
          if (part >= 0)
            return (int)places[k].column + part;
        }
    }
  return -1;
}

static void
read_header (SkeinTable *table)
{
  guint ranks[SKEIN_N_COLUMNS];

  for (guint k = 0; k < SKEIN_N_COLUMNS; k++)
    {
      table->cells[k] = -1;
      ranks[k] = G_MAXUINT;
    }
  for (guint k = 0; k < MIN (table->header->len, MAX_COLUMNS); k++)
    {
      double factor;
      g_autofree char *key = dup_key (table->header->pdata[k], &factor);
      guint rank = 0;
      int column = -1;

      while (rank < G_N_ELEMENTS (meanings) && !skein_text_is_among (key, meanings[rank].headers))
        rank++;
      if (rank < G_N_ELEMENTS (meanings))
        column = meanings[rank].column;
      else if (strlen (key) < 40)
        column = find_place_column (key);
      if (column < 0 || rank >= ranks[column])
        continue;
      ranks[column] = rank;
      table->cells[column] = k;
      table->factors[column] = factor;
    }
}

gboolean
skein_table_has_place (const SkeinTable *table, SkeinColumn place)
{
  const int *cells = &table->cells[place];

  return (cells[SKEIN_PLACE_LAT] >= 0 && cells[SKEIN_PLACE_LON] >= 0)
         || cells[SKEIN_PLACE_WHOLE] >= 0;
}

static guint
score_header (const SkeinTable *table)
{
  guint score = 0;

  if (!skein_table_has_place (table, SKEIN_COLUMN_SITE)
      && !skein_table_has_place (table, SKEIN_COLUMN_START)
      && table->cells[SKEIN_COLUMN_EASTING] < 0)
    return 0;
  for (guint k = 0; k < SKEIN_N_COLUMNS; k++)
    if (table->cells[k] >= 0)
      score++;
  return score;
}

gboolean
skein_table_find_header (SkeinTable *table, const char *text)
{
  guint best = 0;

  for (const char *separator = ",;\t|"; *separator != '\0'; separator++)
    {
      SkeinTable candidate = { .reader = { .at = text, .separator = *separator } };

      for (guint k = 0; k < MAX_TITLE_ROWS
                        && (candidate.header = skein_csv_read_row (&candidate.reader)) != NULL;
           k++)
        {
          read_header (&candidate);
          if (score_header (&candidate) <= best)
            {
              g_ptr_array_unref (candidate.header);
              continue;
            }
          best = score_header (&candidate);
          skein_table_clear (table);
          *table = candidate;
        }
    }
  return best > 0;
}

void
skein_table_clear (SkeinTable *table)
{
  g_clear_pointer (&table->header, g_ptr_array_unref);
}
