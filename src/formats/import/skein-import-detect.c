/* Recognises a text format by its content, since endings such as .txt and .json say little, and
 * calls its reader. A new text format is one line in text_formats[]; a new kind of JSON is one
 * branch in read_json(). */

#include "formats/import/skein-import-context.h"

#define SNIFF_BYTES (1 << 20)

static gboolean
read_json (SkeinImportContext *context, const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  g_autoptr (SkeinJson) json = skein_json_parse (bytes, context->result->source_name, error);
  g_autofree char *format = NULL;
  gboolean ok;

  if (json == NULL)
    return FALSE;
  format = skein_loose_dup_text (json, SKEIN_JSON_ROOT, "format");
  if (skein_text_is_among (format, "skein skein-event"))
    ok = skein_read_skein_plan (context, bytes, error);
  else if (skein_json_equals (json, skein_loose_member (json, SKEIN_JSON_ROOT, "fileType"), "Plan"))
    ok = skein_read_qgc_plan (context, json, error);
  else
    ok = skein_read_ed269 (context, json) || skein_read_geojson (context, json, error);
  return ok && skein_json_finish (json, error);
}

/* An AC record, and after any comments another record. */
static gboolean
is_openair (const char *text)
{
  static GRegex *regex;
  g_autofree char *head = g_utf8_make_valid (text, strnlen (text, SNIFF_BYTES));
  g_autoptr (GMatchInfo) match = skein_text_search (
      &regex,
      "(?m)^[ \\t]*AC(?:[ \\t].*)?\\n(?:[ \\t]*(?:[*;#/].*)?\\n)*+[ \\t]*(?:A[A-Z]|S[PB]|V|DP)[ \\t]",
      head);

  return match != NULL;
}

static const char *
skip_space (const char *text)
{
  return text + strspn (text, " \t\n");
}

/* Also JSON that is spoilt by a comment or by Markdown's fence, so that the error can say so. A
 * bracket alone is not enough, since a table's header may begin with one. */
static gboolean
is_json (const char *text)
{
  const char *start = skip_space (text);

  if (*start == '[')
    return strchr ("{]", *skip_space (start + 1)) != NULL;
  return *start == '{' || *start == '`' || g_str_has_prefix (start, "//")
         || g_str_has_prefix (start, "/*");
}

static gboolean
is_xml (const char *text)
{
  return *skip_space (text) == '<';
}

static gboolean
is_wpl (const char *text)
{
  return g_str_has_prefix (skip_space (text), "QGC WPL");
}

/* The first that matches reads the file. */
static const struct
{
  gboolean (*matches) (const char *text);
  gboolean (*read) (SkeinImportContext *context, const char *text, GError **error);
} text_formats[] = {
  { is_json, read_json },
  { is_xml, skein_read_kml },
  { is_wpl, skein_read_wpl },
  { is_openair, skein_read_openair },
};

gboolean
skein_read_text (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  g_autofree char *text = skein_import_context_decode (context, bytes, error);

  if (text == NULL)
    return FALSE;
  for (guint k = 0; k < G_N_ELEMENTS (text_formats); k++)
    if (text_formats[k].matches (text))
      return text_formats[k].read (context, text, error);
  /* CSV has no mark of its own, so its reader also says that a file is none of these. */
  return skein_read_csv (context, text, error);
}
