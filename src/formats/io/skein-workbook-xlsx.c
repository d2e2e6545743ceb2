/* Excel's .xlsx. The workbook lists its sheets, whose cells point into a list of shared texts. A
 * date is a count of days, which only its cell's format tells from any other number. */

#include "config.h"

#include "formats/io/skein-workbook-private.h"

#include "base/skein-error.h"
#include "base/skein-scan.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_SHEETS 1000
/* Day 0, in seconds since 1970: 30 December 1899, or 1 January 1904. */
#define DAY_0_S (-2209161600.0)
#define MAC_DAY_0_S (-2082844800.0)
#define MAX_DAYS 2.9e6

typedef enum
{
  SHOWN_PLAIN,
  SHOWN_MOMENT,
  SHOWN_FOUR_DIGITS,  /* as 0930 */
  SHOWN_TWO_DECIMALS, /* as 14.30 */
} Shown;

typedef struct
{
  SkeinBook *book;
  double day_0_s;
  GPtrArray *sheets;   /* the name of each, and then the id of its link */
  GHashTable *links;   /* from an id to a member's name */
  GHashTable *formats; /* from an id to its code */
  GArray *styles;      /* of Shown */
  GPtrArray *texts;

  gboolean is_in_styles, is_in_value, is_in_reading_aid, has_formula;
  GString *value;
  guint64 row, column, next_row, next_column;
  char type; /* 's' for a shared text, 'n' for a number, or else 't' */
  Shown shown;
} Reader;

/* NAN unless it is a whole number from 0 to a billion. */
static double
scan_index (const char *text)
{
  double index = skein_scan_number (text);

  return index >= 0 && index <= 1e9 && index == floor (index) ? index : NAN;
}

static Shown
judge_format (const Reader *reader, const char *id)
{
  static GRegex *regex;
  const char *code = id != NULL ? g_hash_table_lookup (reader->formats, id) : NULL;
  /* A letter for a part of a date or a time, outside quotes and brackets. */
  g_autoptr (GMatchInfo) match = skein_text_match (
      &regex,
      "^(?:\"[^\"]*\"|\\[(?![hms]+\\])[^]]*\\]|[\\\\_*].|\\[(?=[hms]+\\])|[^\"[\\\\_*ydhms])*+[ydhms]",
      code);
  double number = scan_index (id);

  if (code == NULL)
    {
      /* Those that are built in, East Asia's among them. */
      if ((number >= 14 && number <= 22) || (number >= 27 && number <= 36)
          || (number >= 45 && number <= 47) || (number >= 50 && number <= 58))
        return SHOWN_MOMENT;
      return number == 2 ? SHOWN_TWO_DECIMALS : SHOWN_PLAIN;
    }
  if (skein_text_is_among (code, "0000 00\\:00 00\":\"00"))
    return SHOWN_FOUR_DIGITS;
  if (skein_text_is_among (code, "0.00 00.00"))
    return SHOWN_TWO_DECIMALS;
  return match != NULL ? SHOWN_MOMENT : SHOWN_PLAIN;
}

/* The workbook, its links and its styles have no tags in common. */
static void
on_setting (GMarkupParseContext *markup,
            const char *full_tag,
            const char **names,
            const char **values,
            gpointer data,
            GError **error)
{
  Reader *reader = data;
  const char *tag = skein_xml_get_local_name (full_tag);
  const char *format = skein_xml_get_attribute (names, values, "numFmtId");
  const char *code = skein_xml_get_attribute (names, values, "formatCode");
  const char *link = skein_xml_get_attribute (names, values, "Id"),
             *target = skein_xml_get_attribute (names, values, "Target");

  if (skein_text_is_among (skein_xml_get_attribute (names, values, "date1904"), "1 true"))
    reader->day_0_s = MAC_DAY_0_S;
  else if (g_str_equal (tag, "sheet") && reader->sheets->len == 2 * MAX_SHEETS)
    skein_fail (error, SKEIN_ERROR_LIMIT, _ ("The workbook has more than %u sheets. Split it."),
                MAX_SHEETS);
  else if (g_str_equal (tag, "sheet"))
    {
      g_ptr_array_add (reader->sheets, g_strdup (skein_xml_get_attribute (names, values, "name")));
      g_ptr_array_add (reader->sheets, g_strdup (skein_xml_get_attribute (names, values, "id")));
    }
  else if (link != NULL && target != NULL)
    g_hash_table_insert (reader->links, g_strdup (link),
                         target[0] == '/' ? g_strdup (target + 1)
                                          : g_strconcat ("xl/", target, NULL));
  else if (format != NULL && code != NULL && !g_hash_table_contains (reader->formats, format))
    g_hash_table_insert (reader->formats, g_strdup (format), g_strdup (code));
  else if (skein_text_is_among (tag, "cellXfs cellStyleXfs"))
    reader->is_in_styles = g_str_equal (tag, "cellXfs");
  else if (g_str_equal (tag, "xf") && reader->is_in_styles)
    g_array_append_vals (reader->styles, &(Shown){ judge_format (reader, format) }, 1);
}

/* The letters of a place such as "AB12", from 0; @fallback if it has none. */
static guint64
scan_column (const char *place, guint64 fallback)
{
  guint64 column = 0;

  for (guint k = 0; place != NULL && k < 4 && g_ascii_isupper (place[k]); k++)
    column = column * 26 + (place[k] - 'A' + 1);
  return column > 0 ? column - 1 : fallback;
}

/* @range is such as "C2:D5", and nullable. */
static void
add_merge (SkeinBook *book, const char *range)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^[A-Z]+([1-9][0-9]{0,8}):[A-Z]+([1-9][0-9]{0,8})$", range);

  if (match != NULL)
    skein_book_add_merge (book, (SkeinMerge){ scan_column (range, 0),
                                              (guint64)skein_scan_group (match, 1, 1) - 1,
                                              (guint64)skein_scan_group (match, 2, 1) - 1 });
}

static void
on_start (GMarkupParseContext *markup,
          const char *full_tag,
          const char **names,
          const char **values,
          gpointer data,
          GError **error)
{
  Reader *reader = data;
  const char *tag = skein_xml_get_local_name (full_tag),
             *place = skein_xml_get_attribute (names, values, "r");

  reader->is_in_value = skein_text_is_among (tag, "v t") && !reader->is_in_reading_aid;
  if (g_str_equal (tag, "rPh"))
    reader->is_in_reading_aid = TRUE;
  else if (g_str_equal (tag, "f"))
    reader->has_formula = TRUE;
  else if (g_str_equal (tag, "mergeCell"))
    add_merge (reader->book, skein_xml_get_attribute (names, values, "ref"));
  else if (g_str_equal (tag, "row"))
    {
      reader->row = scan_index (place) >= 1 ? (guint64)scan_index (place) - 1 : reader->next_row;
      reader->next_row = reader->row + 1;
      reader->next_column = 0;
    }
  else if (g_str_equal (tag, "c"))
    {
      const char *type = skein_xml_get_attribute (names, values, "t");
      double style = scan_index (skein_xml_get_attribute (names, values, "s"));

      reader->column = scan_column (place, reader->next_column);
      reader->next_column = reader->column + 1;
      reader->has_formula = FALSE;
      reader->type = g_strcmp0 (type, "s") == 0 ? 's' : 't';
      if (type == NULL || g_str_equal (type, "n"))
        reader->type = 'n';
      reader->shown = style < reader->styles->len
                          ? g_array_index (reader->styles, Shown, (guint)style)
                          : SHOWN_PLAIN;
    }
}

/* With its time even where the cell shows none, and without a date where it has none. */
static char *
dup_moment (const Reader *reader, double days)
{
  double seconds = round (days * SKEIN_DAY_S);
  g_autoptr (GDateTime) moment =
      g_date_time_new_from_unix_utc ((gint64)(reader->day_0_s + seconds));

  if (moment == NULL)
    return NULL;
  if (seconds < SKEIN_DAY_S)
    return g_date_time_format (moment, "%T");
  return g_date_time_format (moment, fmod (seconds, SKEIN_DAY_S) == 0 ? "%F" : "%F %T");
}

/* Fifteen digits are all that a spreadsheet shows: 14.3, not 14.300000000000001. */
static char *
dup_number (const Reader *reader, double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  const char *format = "%.15g";
  char *moment = reader->shown == SHOWN_MOMENT && number >= 0 && number < MAX_DAYS
                     ? dup_moment (reader, number)
                     : NULL;

  if (moment != NULL)
    return moment;
  if (reader->shown == SHOWN_FOUR_DIGITS && number == floor (number) && fabs (number) < 1e4)
    format = "%04.0f";
  else if (reader->shown == SHOWN_TWO_DECIMALS && fabs (number * 100 - round (number * 100)) < 1e-9
           && fabs (number) < 1e4)
    format = "%.2f";
  return g_strdup (g_ascii_formatd (text, sizeof text, format, number));
}

static void
finish_cell (Reader *reader, GError **error)
{
  const char *text = reader->value->str;
  g_autofree char *number = NULL;

  if (reader->type == 's' && text[0] != '\0')
    text = scan_index (text) < reader->texts->len ? reader->texts->pdata[(guint)scan_index (text)]
                                                  : "#REF!";
  else if (reader->type == 'n' && !isnan (skein_scan_number (text)))
    text = number = dup_number (reader, skein_scan_number (text));
  /* A formula that was saved without its result must not pass for an empty cell's default. */
  else if (reader->type == 'n' && reader->has_formula && text[0] == '\0')
    text = "=…";
  skein_book_put_cell (reader->book, reader->row, reader->column, text, error);
}

static void
on_end (GMarkupParseContext *markup, const char *full_tag, gpointer data, GError **error)
{
  Reader *reader = data;
  const char *tag = skein_xml_get_local_name (full_tag);

  reader->is_in_value = FALSE;
  if (g_str_equal (tag, "rPh"))
    reader->is_in_reading_aid = FALSE;
  else if (g_str_equal (tag, "si"))
    g_ptr_array_add (reader->texts, g_strdup (reader->value->str));
  else if (g_str_equal (tag, "c"))
    finish_cell (reader, error);
  if (skein_text_is_among (tag, "si c"))
    g_string_truncate (reader->value, 0);
}

static void
on_text (GMarkupParseContext *markup, const char *text, gsize length, gpointer data, GError **error)
{
  Reader *reader = data;

  if (reader->is_in_value)
    skein_book_append_text (reader->value, text, length);
}

static gboolean
read_parts (Reader *reader, GError **error)
{
  static const GMarkupParser settings = { on_setting }, cells = { on_start, on_end, on_text };
  SkeinBook *book = reader->book;
  const SkeinZipMember *styles = skein_book_find_member (book, "xl/styles.xml");
  const SkeinZipMember *texts = skein_book_find_member (book, "xl/sharedStrings.xml");
  g_autoptr (GHashTable) done = g_hash_table_new (NULL, NULL);
  gboolean ok =
      skein_book_parse (skein_book_find_member (book, "xl/workbook.xml"), &settings, reader, error)
      && skein_book_parse (skein_book_find_member (book, "xl/_rels/workbook.xml.rels"), &settings,
                           reader, error)
      && (styles == NULL || skein_book_parse (styles, &settings, reader, error))
      && (texts == NULL || skein_book_parse (texts, &cells, reader, error));

  for (guint k = 0; ok && k < reader->sheets->len; k += 2)
    {
      const char *link = reader->sheets->pdata[k + 1];
      const char *name = link != NULL ? g_hash_table_lookup (reader->links, link) : NULL;
      const SkeinZipMember *sheet = name != NULL ? skein_book_find_member (book, name) : NULL;

      if (!g_hash_table_add (done, (gpointer)sheet))
        continue;
      skein_book_add_sheet (book, reader->sheets->pdata[k]);
      reader->next_row = 0;
      ok = skein_book_parse (sheet, &cells, reader, error) && skein_book_fill_merges (book, error);
    }
  return ok;
}

gboolean
skein_book_read_xlsx (SkeinBook *book, GError **error)
{
  g_autoptr (GPtrArray) sheets = g_ptr_array_new_with_free_func (g_free),
                        texts = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) links = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GHashTable) formats = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GArray) styles = g_array_new (FALSE, FALSE, sizeof (Shown));
  g_autoptr (GString) value = g_string_new (NULL);

  return read_parts (&(Reader){ .book = book,
                                .day_0_s = DAY_0_S,
                                .sheets = sheets,
                                .links = links,
                                .formats = formats,
                                .styles = styles,
                                .texts = texts,
                                .value = value },
                     error);
}
