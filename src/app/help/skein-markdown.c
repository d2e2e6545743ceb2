/* The manual uses a small part of Markdown: headings, paragraphs, flat lists, fenced code, images,
 * tables, and in their text code, emphasis and links. It reads nobody else's files, and a test
 * reads every page, so a whole CommonMark library would be a dependency for nothing. */

#include "app/help/skein-markdown.h"

typedef struct
{
  char **line; /* the next to be read */
  gboolean (*can_follow) (const char *address);
} Reader;

#define ITEM_PATTERN "^\\s*(?:-|\\d+\\.) "
#define SPAN_PATTERN                                                                               \
  "`(?<code>[^`]+)`|\\*\\*(?<bold>.+?)\\*\\*|\\*(?<italic>[^*\\s][^*]*)\\*|"                       \
  "\\[(?<text>[^\\]]+)\\]\\((?<address>[^)\\s]+)\\)"

static void
append_escaped (GString *markup, const char *text, gssize length)
{
  g_autofree char *escaped = g_markup_escape_text (text, length);

  g_string_append (markup, escaped);
}

static char *dup_markup (const Reader *reader, const char *text);

/* NULL unless that part of the pattern matched. */
static char *
fetch (const GMatchInfo *match, const char *name)
{
  g_autofree char *text = g_match_info_fetch_named (match, name);

  return text != NULL && text[0] != '\0' ? g_steal_pointer (&text) : NULL;
}

static void
append_span (const Reader *reader, GString *markup, const GMatchInfo *match)
{
  g_autofree char *code = fetch (match, "code"), *bold = fetch (match, "bold");
  g_autofree char *italic = fetch (match, "italic"), *text = fetch (match, "text");
  g_autofree char *address = fetch (match, "address"), *inner = NULL;

  if (code != NULL)
    {
      inner = g_markup_escape_text (code, -1);
      g_string_append_printf (markup, "<tt>%s</tt>", inner);
    }
  else if (text == NULL)
    {
      inner = dup_markup (reader, bold != NULL ? bold : italic);
      g_string_append_printf (markup, bold != NULL ? "<b>%s</b>" : "<i>%s</i>", inner);
    }
  else
    {
      g_autofree char *escaped = g_markup_escape_text (address, -1);

      inner = dup_markup (reader, text);
      if (reader->can_follow (address))
        g_string_append_printf (markup, "<a href=\"%s\">%s</a>", escaped, inner);
      else
        g_string_append (markup, inner);
    }
}

static char *
dup_markup (const Reader *reader, const char *text)
{
  g_autoptr (GRegex) spans = g_regex_new (SPAN_PATTERN, 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  GString *markup = g_string_new (NULL);
  int done = 0;

  for (g_regex_match (spans, text, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL))
    {
      int from, until;

      g_match_info_fetch_pos (match, 0, &from, &until);
      append_escaped (markup, text + done, from - done);
      append_span (reader, markup, match);
      done = until;
    }
  append_escaped (markup, text + done, -1);
  return g_string_free (markup, FALSE);
}

/* As the forges that show Markdown make them: "The Plan menu" is "the-plan-menu". */
static char *
dup_anchor (const char *heading)
{
  GString *anchor = g_string_new (NULL);

  for (const char *c = heading; *c != '\0'; c++)
    if (g_ascii_isalnum (*c) || strchr (" -_", *c) != NULL)
      g_string_append_c (anchor, *c == ' ' ? '-' : g_ascii_tolower (*c));
  return g_string_free (anchor, FALSE);
}

static SkeinMarkdownBlock
read_heading (Reader *reader)
{
  guint level = strspn (*reader->line, "#");
  const char *text = g_strchug (*reader->line++ + level);

  return (SkeinMarkdownBlock){ .kind = SKEIN_BLOCK_HEADING,
                               .level = level,
                               .markup = dup_markup (reader, text),
                               .name = dup_anchor (text) };
}

static gboolean
is_fence (const char *line)
{
  return g_str_has_prefix (line + strspn (line, " "), "```");
}

static SkeinMarkdownBlock
read_code (Reader *reader)
{
  GString *markup = g_string_new (NULL);

  for (reader->line++; *reader->line != NULL && !is_fence (*reader->line); reader->line++)
    append_escaped (g_string_append (markup, markup->len > 0 ? "\n" : ""), *reader->line, -1);
  if (*reader->line != NULL)
    reader->line++;
  return (SkeinMarkdownBlock){ .kind = SKEIN_BLOCK_CODE, .markup = g_string_free (markup, FALSE) };
}

static char **
read_cells (const Reader *reader, const char *line)
{
  g_auto (GStrv) parts = g_regex_split_simple ("(?<!\\\\)\\|", line, 0, 0);
  g_autoptr (GStrvBuilder) cells = g_strv_builder_new ();

  /* What comes before the first bar and after the last is no cell. */
  for (guint k = 1; parts[k] != NULL && parts[k + 1] != NULL; k++)
    {
      g_autoptr (GString) text = g_string_new (g_strstrip (parts[k]));
      g_autofree char *markup = NULL;

      g_string_replace (text, "\\|", "|", 0);
      markup = dup_markup (reader, text->str);
      g_strv_builder_add (cells, markup);
    }
  return g_strv_builder_end (cells);
}

static SkeinMarkdownBlock
read_table (Reader *reader)
{
  GPtrArray *rows = g_ptr_array_new_with_free_func ((GDestroyNotify)g_strfreev);

  for (; *reader->line != NULL && **reader->line == '|'; reader->line++)
    if (!g_regex_match_simple ("^[|: ]*-[-|: ]*$", *reader->line, 0, 0))
      g_ptr_array_add (rows, read_cells (reader, *reader->line));
  return (SkeinMarkdownBlock){ .kind = SKEIN_BLOCK_TABLE, .rows = rows };
}

static gboolean
is_item (const char *line)
{
  return g_regex_match_simple (ITEM_PATTERN, line, 0, 0);
}

/* A paragraph, an item or an image: lines up to an empty one, or to the next item. */
static SkeinMarkdownBlock
read_text (Reader *reader)
{
  g_autoptr (GString) text = g_string_new (g_strchug (*reader->line));
  g_auto (GStrv) image = NULL;
  const char *rest;

  for (reader->line++; *reader->line != NULL && **reader->line != '\0' && !is_item (*reader->line)
                       && !is_fence (*reader->line);
       reader->line++)
    g_string_append_printf (text, " %s", g_strchug (*reader->line));

  image = g_regex_split_simple ("^!\\[(.*)\\]\\((.*)\\)$", text->str, 0, 0);
  if (g_strv_length (image) > 2)
    return (SkeinMarkdownBlock){ .kind = SKEIN_BLOCK_IMAGE,
                                 .markup = g_markup_escape_text (image[1], -1),
                                 .name = g_strdup (image[2]) };
  if (!is_item (text->str))
    return (SkeinMarkdownBlock){ .kind = SKEIN_BLOCK_PARAGRAPH,
                                 .markup = dup_markup (reader, text->str) };

  rest = strchr (text->str, ' ');
  return (SkeinMarkdownBlock){ .kind = SKEIN_BLOCK_ITEM,
                               .markup = dup_markup (reader, rest + 1),
                               .name = text->str[0] == '-'
                                           ? g_strdup ("•")
                                           : g_strndup (text->str, rest - text->str) };
}

static SkeinMarkdownBlock
read_block (Reader *reader)
{
  if (**reader->line == '#')
    return read_heading (reader);
  if (**reader->line == '|')
    return read_table (reader);
  return is_fence (*reader->line) ? read_code (reader) : read_text (reader);
}

static void
clear_block (gpointer data)
{
  SkeinMarkdownBlock *block = data;

  g_free (block->markup);
  g_free (block->name);
  g_clear_pointer (&block->rows, g_ptr_array_unref);
}

GArray *
skein_markdown_parse (const char *text, gboolean (*can_follow) (const char *address))
{
  g_return_val_if_fail (text != NULL, NULL);
  g_return_val_if_fail (can_follow != NULL, NULL);

  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  Reader reader = { lines, can_follow };
  GArray *blocks = g_array_new (FALSE, FALSE, sizeof (SkeinMarkdownBlock));

  g_array_set_clear_func (blocks, clear_block);
  while (*reader.line != NULL)
    if (**reader.line == '\0')
      reader.line++;
    else
      {
        SkeinMarkdownBlock block = read_block (&reader);

        g_array_append_val (blocks, block);
      }
  return blocks;
}
