/* Turns text of any encoding into UTF-8. Unicode is taken as it is. Other text is read as the user
 * or its XML declaration says, or else as Japanese or Western by a guess, of which a note tells.
 * It also takes that text apart, into lines or XML elements. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

static char *
dup_declared_encoding (const char *data, gsize size)
{
  static GRegex *regex;
  g_autofree char *head = g_utf8_make_valid (data, MIN (size, 200));
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^\\s*<\\?xml[^>]*encoding=[\"'](?!utf)([-\\w]+)", head);

  return match != NULL ? g_match_info_fetch (match, 1) : NULL;
}

/* Kana, or the word for latitude, do not come about by chance from Western text. */
static gboolean
is_japanese (const char *data, gsize size)
{
  static GRegex *regex;
  g_autofree char *text = g_convert (data, size, "UTF-8", "CP932", NULL, NULL, NULL);
  g_autoptr (GMatchInfo) match = skein_text_search (&regex, "[ぁ-ヶ]|緯度|\\p{Han}{3}", text);

  return match != NULL;
}

/* Legacy text hardly ever has a valid UTF-8 sequence, so many of them mean a few damaged bytes. */
static gboolean
is_mostly_utf8 (const char *data, gsize size)
{
  gsize n_valid = 0, n_stray = 0;

  for (const char *c = data, *end = data + size; c < end;)
    {
      gboolean is_valid = g_unichar_validate (g_utf8_get_char_validated (c, end - c));

      n_valid += is_valid && (guchar)*c >= 0x80;
      n_stray += !is_valid;
      c = is_valid ? g_utf8_next_char (c) : c + 1;
    }
  return n_valid > 2 * n_stray;
}

static char *
convert_legacy_text (SkeinImportContext *context, const char *data, gsize size, GError **error)
{
  g_autofree char *declared = dup_declared_encoding (data, size);
  const char *encoding = context->options.encoding != NULL ? context->options.encoding : declared;
  gboolean is_guess = encoding == NULL;
  char *text;

  if (is_guess && is_mostly_utf8 (data, size))
    {
      skein_import_context_note (context,
                                 _ ("The text has bytes that are not UTF-8; they show as “�”."));
      return g_utf8_make_valid (data, size);
    }
  if (is_guess)
    encoding = is_japanese (data, size) ? "CP932" : "Windows-1252";
  text = g_convert (data, size, "UTF-8", encoding, NULL, NULL, NULL);
  if (text == NULL && is_guess)
    {
      encoding = "ISO-8859-1";
      text = g_convert (data, size, "UTF-8", encoding, NULL, NULL, NULL);
    }
  if (text == NULL)
    skein_import_context_fail (context, error, _ ("The text cannot be read as %s."), encoding);
  else if (is_guess)
    skein_import_context_note (
        context,
        _ ("The text is not Unicode and was read as %s. If names look wrong, give its encoding or save it as UTF-8."),
        encoding);
  return text;
}

/* CR LF, a lone CR, and the CR CR LF of a file that was converted twice all become LF. */
static void
unify_line_ends (char *text)
{
  char *out = text;

  for (const char *c = text; *c != '\0'; c++)
    if (*c != '\r')
      *out++ = *c;
    else if (c[c[1] == '\r' ? 2 : 1] != '\n')
      *out++ = '\n';
  *out = '\0';
}

char *
skein_import_context_decode (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  g_autoptr (GBytes) decoded = skein_text_decode (bytes, context->result->source_name, error);
  gsize size = 0;
  const char *data = decoded != NULL ? g_bytes_get_data (decoded, &size) : NULL;
  char *text;

  if (decoded == NULL)
    return NULL;
  /* DOS programs end a file with Ctrl+Z. */
  while (size > 0 && (data[size - 1] == '\x1a' || data[size - 1] == '\0'))
    size--;
  if (size == 0 || memchr (data, '\0', size) != NULL)
    {
      skein_import_context_fail (
          context, error, "%s",
          size == 0
              ? _ ("The file is empty.")
              : _ (
                  "It has zero bytes, so it is damaged, or a binary format that Skein does not import. Of a Shapefile, choose the .shp."));
      return NULL;
    }
  text = g_utf8_validate_len (data, size, NULL) ? g_strndup (data, size)
                                                : convert_legacy_text (context, data, size, error);
  if (text != NULL)
    unify_line_ends (text);
  return text;
}

char *
skein_take_line (const char **text)
{
  gsize length = strcspn (*text, "\n");
  char *line = skein_text_shorten (g_strndup (*text, MIN (length, 2 * SKEIN_MAX_TEXT_BYTES)));

  *text += (*text)[length] == '\n' ? length + 1 : length;
  return line;
}

gboolean
skein_import_context_parse_xml (SkeinImportContext *context,
                                const GMarkupParser *parser,
                                gpointer data,
                                const char *text,
                                GError **error)
{
  g_autoptr (GMarkupParseContext) markup =
      g_markup_parse_context_new (parser, G_MARKUP_TREAT_CDATA_AS_TEXT, data, NULL);
  g_autoptr (GError) cause = NULL;
  g_autofree char *valid = NULL;

  if ((g_markup_parse_context_parse (markup, text, -1, &cause)
       && g_markup_parse_context_end_parse (markup, &cause))
      || !skein_import_context_goes_on (context))
    return skein_import_context_check (context, error);
  /* GMarkup may quote half of a character, or all of a long name. */
  valid = skein_text_shorten (g_utf8_make_valid (cause->message, -1));
  g_set_error (error, cause->domain, cause->code, "%s: %s", context->result->source_name, valid);
  return FALSE;
}
