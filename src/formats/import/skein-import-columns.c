/* Tries each separator on each of the first rows, and takes for the header the row that names the
 * most known columns. A title is reduced to a key, in lower case and without its unit, and looked
 * up in the tables below. */

#include "formats/import/skein-import-columns.h"

#include <math.h>

#define MAX_TITLE_ROWS 50
#define MAX_COLUMNS 1000
#define SAMPLE_ROWS 1000
#define MAX_KEY_BYTES 40

/* Words of a title that say nothing of which column it is, as in "lat (deg N)". */
#define FILLERS "deg degrees dd dms dec decimal wgs84 wgs 84 gps in n e w north east south west"
#define LATS                                                                                       \
  "lat latdec latitude latitud latitudine breite breitengrad geographischebreite breedtegraad 緯度 纬度 широта"
#define LONS                                                                                       \
  "lon londec long lng longitude longitud longitudine lange laenge langengrad laengengrad geographischelange lengtegraad 経度 经度 долгота"
#define WHOLES                                                                                     \
  "coordinates coords position location latlon latlng latlong latitudelongitude wkt geometry"
#define EASTINGS "easting eastings utmx utmeasting rechtswert ostwert"
#define DEPARTURES                                                                                 \
  "depart departure departs dep takeoff etd std launch abflug abfahrt salida 出発 出発時刻"

/* Headers in lower case, without spaces, accents or units. Of two for a role the earlier wins. */
static const struct
{
  SkeinRole role;
  const char *headers;
} meanings[] = {
  { SKEIN_ROLE_LAT, LATS },
  { SKEIN_ROLE_LON, LONS },
  { SKEIN_ROLE_LAT, "y ycoord pointy" },
  { SKEIN_ROLE_LON, "x xcoord pointx" },
  { SKEIN_ROLE_POSITION, WHOLES },
  { SKEIN_ROLE_ID, "id identifier portid operationid siteid flightid" },
  { SKEIN_ROLE_ID, "code ref operation flight order orderid orderno ordernumber" },
  { SKEIN_ROLE_NAME,
    "name portname sitename operationname nom naam nombre nome bezeichnung 名称 名前 название" },
  { SKEIN_ROLE_NAME, "title label site port facility facilityname place standort 施設名" },
  { SKEIN_ROLE_SERVICE_DURATION, "serviceduration servicetime duration hover hovertime" },
  { SKEIN_ROLE_SERVICE_HEIGHT, "serviceheight" },
  { SKEIN_ROLE_STOPS, "stops" },
  { SKEIN_ROLE_PERMITS, "permits" },
  { SKEIN_ROLE_FLOOR, "floor" },
  { SKEIN_ROLE_CEILING, "ceiling" },
  { SKEIN_ROLE_DEPART, "depart departure departtime departuretime earliestdeparture" },
  { SKEIN_ROLE_DEPART, "takeoff takeofftime starttime" },
  { SKEIN_ROLE_DEPART,
    "time datetime dateandtime pickuptime ready readytime readyat uhrzeit zeit heure hora 時刻" },
  { SKEIN_ROLE_DATE, "departuredate departdate flightdate startdate pickupdate" },
  { SKEIN_ROLE_DATE, "date day datum fecha 日付" },
  { SKEIN_ROLE_TIME_ZONE, "timezone tz utcoffset" },
  { SKEIN_ROLE_MAX_DELAY, "maxdelay maximumdelay delay" },
  { SKEIN_ROLE_AIRCRAFT, "aircraft aircrafttype dronetype" },
  { SKEIN_ROLE_PAYLOAD, "payload payloadweight payloadmass" },
  { SKEIN_ROLE_PAYLOAD, "weight mass parcelweight" },
  { SKEIN_ROLE_SPEED, "speed maxspeed cruisespeed" },
  { SKEIN_ROLE_CLIMB, "climb climbrate climbspeed" },
  { SKEIN_ROLE_RADIUS, "radius" },
  { SKEIN_ROLE_ENDURANCE, "endurance" },
  { SKEIN_ROLE_PRIORITY, "priority" },
};

/* A title that is matched in a looser way ranks after all of those. */
#define LOOSE_RANK G_N_ELEMENTS (meanings)

static const struct
{
  SkeinRole place;
  const char *words;
} places[] = {
  { SKEIN_ROLE_START_LAT, "start from origin depot hub departure von" },
  { SKEIN_ROLE_GOAL_LAT, "goal to destination dest end arrival nach" },
  { SKEIN_ROLE_PICKUP_LAT, "pickup collection" },
  { SKEIN_ROLE_SERVICE_LAT, "service delivery dropoff drop customer" },
};

/* In metres, seconds and kilograms; NAN if @word is no unit. */
static double
scan_any_unit (const char *word)
{
  double size = NAN;

  for (guint dimension = SKEIN_DIMENSION_LENGTH; dimension <= SKEIN_DIMENSION_MASS && isnan (size);
       dimension++)
    size = skein_scan_unit (word, dimension);
  return size;
}

/* Returns the words joined, but for those of a unit, whose size goes to @factor; else that is NAN.
 */
static char *
dup_key (const char *header, double *factor)
{
  g_auto (GStrv) words = skein_text_dup_words (header);
  GString *key = g_string_new (NULL);
  gboolean has_length = FALSE;

  *factor = NAN;
  for (guint k = 0; words[k] != NULL; k++)
    {
      double size = scan_any_unit (words[k]), before = isnan (*factor) ? 1 : *factor;

      /* Before other words, as in "min hover (s)", it is a minimum. */
      if (skein_text_is_among (words[k], FILLERS)
          || (g_str_equal (words[k], "min") && words[k + 1] != NULL))
        continue;
      if (isnan (size))
        g_string_append (key, words[k]);
      /* A time after a length, as in km/h, divides. */
      else if (has_length && !isnan (skein_scan_unit (words[k], SKEIN_DIMENSION_DURATION)))
        *factor = before / size;
      else
        *factor = before * size;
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

SkeinDimension
skein_table_find_dimension (const char *text)
{
  g_auto (GStrv) words = skein_text_dup_words (text);
  SkeinDimension found = SKEIN_DIMENSION_NONE;

  for (guint k = 0; words[k] != NULL; k++)
    for (guint own = SKEIN_DIMENSION_LENGTH; own <= SKEIN_DIMENSION_MASS; own++)
      if (!isnan (skein_scan_unit (words[k], own)))
        found = found == SKEIN_DIMENSION_LENGTH && own == SKEIN_DIMENSION_DURATION
                    ? SKEIN_DIMENSION_SPEED
                    : own;
  return found;
}

static gboolean
has_word (const char *title, const char *list)
{
  g_auto (GStrv) words = skein_text_dup_words (title);

  for (guint k = 0; words[k] != NULL; k++)
    if (skein_text_is_among (words[k], list))
      return TRUE;
  return FALSE;
}

static int
find_part_of_place (const char *key)
{
  if (skein_text_is_among (key, LATS " y"))
    return SKEIN_PLACE_LAT;
  if (skein_text_is_among (key, LONS " x"))
    return SKEIN_PLACE_LON;
  return key[0] == '\0' || skein_text_is_among (key, WHOLES " port portid id name point site")
             ? SKEIN_PLACE_WHOLE
             : -1;
}

/* Such as "startlat", "latfrom" or "goal". */
static SkeinRole
find_place_role (const char *key)
{
  gsize length = strlen (key);

  for (gsize cut = 0; cut <= length && length < MAX_KEY_BYTES; cut++)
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
            return places[k].place + part;
        }
    }
  return SKEIN_ROLE_NONE;
}

static SkeinRole
look_up (const char *key, guint *rank)
{
  for (*rank = 0; *rank < G_N_ELEMENTS (meanings); *rank += 1)
    if (skein_text_is_among (key, meanings[*rank].headers))
      return meanings[*rank].role;
  return find_place_role (key);
}

/* A time's title may also name its time zone or its format, as "Departure (UTC)" does. */
static SkeinRole
find_time_role (const char *title, guint *rank)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_text_match (
      &regex,
      "^(.+?)(?:\\s*[(\\[,].*|[ _](?:(?-i)[A-Z]{2,4}T|(?i)utc|gmt|z|zulu|local|lt|hhmm)(?![a-z]).*)$",
      title);
  g_autofree char *head = match != NULL ? g_match_info_fetch (match, 1) : NULL;
  double factor;
  g_autofree char *key = head != NULL ? dup_key (head, &factor) : NULL;
  SkeinRole role = key != NULL ? look_up (key, rank) : SKEIN_ROLE_NONE;

  if (role == SKEIN_ROLE_DEPART || role == SKEIN_ROLE_DATE)
    return role;
  *rank = LOOSE_RANK;
  if (!has_word (title, DEPARTURES)
      || has_word (title,
                   "actual latest delay airport address city pad height altitude weight mass"))
    return SKEIN_ROLE_NONE;
  return has_word (title, "date day") && !has_word (title, "time") ? SKEIN_ROLE_DATE
                                                                   : SKEIN_ROLE_DEPART;
}

static gboolean
is_coordinate (SkeinRole role)
{
  return role >= SKEIN_ROLE_LAT && role <= SKEIN_ROLE_SERVICE
         && (role - SKEIN_ROLE_LAT) % 3 != SKEIN_PLACE_WHOLE;
}

/* Notes the column at @index if it holds only the minutes or the seconds of a coordinate. */
static gboolean
take_fraction (SkeinTableColumn *column, const char *title, int index)
{
  if (has_word (title, "deg degrees d"))
    return FALSE;
  if (has_word (title, "min mins minutes m"))
    column->minutes = index;
  else if (has_word (title, column->minutes >= 0 && !has_word (title, "n") ? "sec secs seconds s"
                                                                           : "sec secs seconds"))
    column->seconds = index;
  return column->minutes == index || column->seconds == index;
}

static void
read_title (SkeinTable *table,
            const SkeinImportContext *context,
            int index,
            guint ranks[SKEIN_N_ROLES])
{
  const char *title = table->header->pdata[index];
  SkeinMeaning choice = { SKEIN_ROLE_NONE };
  gboolean is_chosen = skein_import_context_get_choice (context, title, &choice);
  double factor;
  g_autofree char *key = dup_key (title, &factor);
  SkeinDimension dimension = skein_table_find_dimension (title);
  guint rank = 0;
  SkeinRole role = is_chosen ? choice.role : look_up (key, &rank);
  SkeinTableColumn *column;

  if (!is_chosen && role == SKEIN_ROLE_NONE)
    role = find_time_role (title, &rank);
  /* In a height, as in "alt min", that is a minimum and no time. */
  if ((role == SKEIN_ROLE_FLOOR || role == SKEIN_ROLE_CEILING || role == SKEIN_ROLE_SERVICE_HEIGHT)
      && dimension == SKEIN_DIMENSION_DURATION)
    factor = NAN;
  /* An order's floor, with no unit, is where its customer lives. */
  if (!is_chosen && role == SKEIN_ROLE_FLOOR && isnan (factor))
    role = SKEIN_ROLE_NONE;
  if (!is_chosen && skein_text_is_among (key, EASTINGS))
    table->has_easting = TRUE;
  column = &table->columns[role];
  if (role == SKEIN_ROLE_NONE || (!is_chosen && context->is_role_chosen[role])
      || (!is_chosen && is_coordinate (role) && take_fraction (column, title, index)))
    return;
  if (is_coordinate (role))
    {
      gboolean is_positive = has_word (title, "n e north east"),
               is_negative = has_word (title, "s w south west");

      factor = is_negative && !is_positive && !has_word (title, "m") ? -1 : 1;
      /* "Lat N/S" may hold only those letters. */
      if (is_negative && is_positive && !is_chosen)
        rank += LOOSE_RANK;
    }
  if (choice.unit != NULL)
    factor = skein_table_scan_unit (choice.unit);
  if (rank >= ranks[role])
    return;
  ranks[role] = rank;
  column->index = index;
  column->choice = choice;
  /* A title's "min" may also be a minimum. */
  column->dimension = choice.unit == NULL && dimension != SKEIN_DIMENSION_DURATION
                          ? dimension
                          : SKEIN_DIMENSION_NONE;
  column->states_unit = !isnan (factor);
  column->factor = isnan (factor) ? 1 : factor;
}

static void
read_header (SkeinTable *table, const SkeinImportContext *context)
{
  guint ranks[SKEIN_N_ROLES];

  table->has_easting = FALSE;
  for (guint role = 0; role < SKEIN_N_ROLES; role++)
    {
      table->columns[role] =
          (SkeinTableColumn){ .index = -1, .minutes = -1, .seconds = -1, .hemisphere = -1 };
      ranks[role] = G_MAXUINT;
    }
  for (guint k = 0; k < MIN (table->header->len, MAX_COLUMNS); k++)
    read_title (table, context, k, ranks);
}

gboolean
skein_table_has (const SkeinTable *table, SkeinRole role)
{
  return table->columns[role].index >= 0;
}

gboolean
skein_table_has_place (const SkeinTable *table, SkeinRole place)
{
  return (skein_table_has (table, place + SKEIN_PLACE_LAT)
          && skein_table_has (table, place + SKEIN_PLACE_LON))
         || skein_table_has (table, place + SKEIN_PLACE_WHOLE);
}

SkeinRole
skein_table_get_role (const SkeinTable *table, int index)
{
  for (guint role = 0; role < SKEIN_N_ROLES; role++)
    {
      const SkeinTableColumn *column = &table->columns[role];

      if (column->index >= 0
          && (column->index == index || column->minutes == index || column->seconds == index
              || column->hemisphere == index))
        return role;
    }
  return SKEIN_ROLE_NONE;
}

const char *
skein_table_get_title (const SkeinTable *table, SkeinRole role)
{
  return skein_table_has (table, role) ? table->header->pdata[table->columns[role].index] : NULL;
}

const char *
skein_row_get_cell (const GPtrArray *row, int index)
{
  const char *cell = index >= 0 && (guint)index < row->len ? row->pdata[index] : "";

  return cell[0] != '\0' ? cell : NULL;
}

/* Whether the column's first cells all name a side of the equator, or else of Greenwich. */
static gboolean
holds_hemispheres (const SkeinTable *table, int index, gboolean is_lat)
{
  SkeinCsvReader rows = table->reader;
  gboolean has_any = FALSE;

  for (guint k = 0; k < SAMPLE_ROWS; k++)
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&rows);
      const char *cell = row != NULL ? skein_row_get_cell (row, index) : NULL;
      g_autofree char *word = cell != NULL ? g_ascii_strdown (cell, -1) : NULL;

      if (row == NULL)
        break;
      if (skein_text_is_among (word, is_lat ? "n s north south ne nw se sw"
                                            : "e w east west ne nw se sw"))
        has_any = TRUE;
      else if (cell != NULL && !has_any)
        return FALSE;
    }
  return has_any;
}

/* Such a column is known by its cells, and by its place beside the coordinate or its title. */
static void
find_hemisphere (SkeinTable *table, const SkeinImportContext *context, SkeinRole role)
{
  SkeinTableColumn *column = &table->columns[role];
  gboolean is_lat = (role - SKEIN_ROLE_LAT) % 3 == SKEIN_PLACE_LAT;
  int last = MAX (column->index, MAX (column->minutes, column->seconds));
  int n_columns = MIN (table->header->len, MAX_COLUMNS);

  /* From the column after it, round to the one before it. */
  for (int step = 1; step < n_columns && column->hemisphere < 0; step++)
    {
      int index = (last + step) % n_columns;
      const char *title = table->header->pdata[index];
      SkeinRole taken = skein_table_get_role (table, index);
      SkeinMeaning choice;

      if ((taken == SKEIN_ROLE_NONE
           || (!is_lat && taken == role - 1 && table->columns[taken].hemisphere == index))
          && !skein_import_context_get_choice (context, title, &choice)
          && (step == 1 || index == column->index - 1
              || has_word (title, "hemisphere hem hemi ns ew n e " LATS " " LONS))
          && holds_hemispheres (table, index, is_lat))
        column->hemisphere = index;
    }
}

static guint
score_header (const SkeinTable *table)
{
  guint score = table->has_easting ? 1 : 0;

  if (!skein_table_has_place (table, SKEIN_ROLE_LAT)
      && !skein_table_has_place (table, SKEIN_ROLE_START_LAT)
      && !skein_table_has_place (table, SKEIN_ROLE_PICKUP_LAT) && !table->has_easting)
    return 0;
  for (guint role = 0; role < SKEIN_N_ROLES; role++)
    if (skein_table_has (table, role))
      score++;
  return score;
}

gboolean
skein_row_looks_like_header (const GPtrArray *row)
{
  gboolean has_lat = FALSE, has_lon = FALSE;

  for (guint k = 0; k < row->len; k++)
    if (!isnan (skein_scan_decimal (row->pdata[k])))
      return FALSE;
  for (guint k = 0; k < row->len; k++)
    if (has_word (row->pdata[k], LATS))
      has_lat = TRUE;
    else if (has_word (row->pdata[k], LONS))
      has_lon = TRUE;
  return has_lat && has_lon;
}

static guint
count_titles (const GPtrArray *row)
{
  guint count = 0;

  for (guint k = 0; row != NULL && k < row->len; k++)
    if (skein_row_get_cell (row, k) != NULL)
      count++;
  return count;
}

gboolean
skein_table_find_header (SkeinTable *table, const SkeinImportContext *context, const char *text)
{
  guint best = 0;

  for (const char *separator = ",;\t|"; *separator != '\0'; separator++)
    {
      SkeinTable candidate = { .reader = { .at = text, .separator = *separator } };

      for (guint k = 0; k < MAX_TITLE_ROWS
                        && (candidate.header = skein_csv_read_row (&candidate.reader)) != NULL;
           k++)
        {
          read_header (&candidate, context);
          if (score_header (&candidate) <= best
              && (best > 0
                  || count_titles (candidate.header) <= MAX (count_titles (table->header), 1)))
            {
              g_ptr_array_unref (candidate.header);
              continue;
            }
          best = score_header (&candidate);
          skein_table_clear (table);
          *table = candidate;
        }
    }
  for (guint role = 0; best > 0 && role < SKEIN_N_ROLES; role++)
    if (is_coordinate (role) && skein_table_has (table, role))
      find_hemisphere (table, context, role);
  return best > 0;
}

void
skein_table_clear (SkeinTable *table)
{
  g_clear_pointer (&table->header, g_ptr_array_unref);
}
