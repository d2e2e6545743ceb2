/* Helpers for text of unknown origin. Each bounds its work by SKEIN_MAX_TEXT_BYTES where it can,
 * since a damaged file may be one value of a gigabyte. */

#include "base/skein-text.h"

char *
skein_text_shorten (char *text)
{
  if (text != NULL && strnlen (text, SKEIN_MAX_TEXT_BYTES + 1) > SKEIN_MAX_TEXT_BYTES)
    memcpy (g_utf8_prev_char (text + SKEIN_MAX_TEXT_BYTES - 2), "…", sizeof "…");
  return text;
}

char *
skein_text_dup_short (const char *text)
{
  if (text == NULL)
    return NULL;
  return skein_text_shorten (g_strndup (text, strnlen (text, SKEIN_MAX_TEXT_BYTES + 1)));
}

char *
skein_text_unify_spaces (char *text)
{
  static const char no_break[] = "\u00a0", narrow_no_break[] = "\u202f";
  char *out = text;

  g_return_val_if_fail (text != NULL, NULL);

  for (const char *c = text; *c != '\0'; out++)
    if (strncmp (c, no_break, sizeof no_break - 1) == 0)
      {
        *out = ' ';
        c += sizeof no_break - 1;
      }
    else if (strncmp (c, narrow_no_break, sizeof narrow_no_break - 1) == 0)
      {
        *out = ' ';
        c += sizeof narrow_no_break - 1;
      }
    else
      *out = *c++;
  *out = '\0';
  return text;
}

char *
skein_text_dup_plain (const char *text)
{
  g_autofree char *normal = NULL;
  GString *plain;

  g_return_val_if_fail (text != NULL, NULL);

  if (g_utf8_validate (text, -1, NULL))
    normal = g_utf8_normalize (text, -1, G_NORMALIZE_ALL_COMPOSE);
  plain = g_string_new (normal);
  g_string_replace (plain, "−", "-", 0);
  return g_strstrip (g_string_free (plain, FALSE));
}

gboolean
skein_text_is_among (const char *word, const char *list)
{
  gsize length = word != NULL ? strlen (word) : 0;

  for (const char *at = list; length > 0 && (at = strstr (at, word)) != NULL; at++)
    if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
      return TRUE;
  return FALSE;
}

GStrv
skein_text_dup_words (const char *name)
{
  g_autofree char *plain = g_utf8_normalize (name, -1, G_NORMALIZE_NFKD);
  g_autoptr (GString) words = g_string_new (NULL);
  gunichar previous = ' ';

  for (const char *c = plain != NULL ? plain : ""; *c != '\0'; c = g_utf8_next_char (c))
    {
      gunichar letter = g_utf8_get_char (c);

      if (g_unichar_ismark (letter))
        continue;
      if (g_unichar_isalnum (letter))
        {
          if (words->len > 0
              && (!g_unichar_isalnum (previous)
                  || (g_unichar_islower (previous) && g_unichar_isupper (letter))))
            g_string_append_c (words, ' ');
          g_string_append_unichar (words, g_unichar_tolower (letter));
        }
      previous = letter;
    }
  return g_strsplit (words->str, " ", -1);
}

GMatchInfo *
skein_text_search (GRegex **cache, const char *pattern, const char *text)
{
  g_autoptr (GMatchInfo) match = NULL;

  if (g_once_init_enter (cache))
    g_once_init_leave (cache, g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL));
  return text != NULL && g_regex_match (*cache, text, 0, &match) ? g_steal_pointer (&match) : NULL;
}

GMatchInfo *
skein_text_match (GRegex **cache, const char *pattern, const char *text)
{
  if (text == NULL || strnlen (text, SKEIN_MAX_TEXT_BYTES + 1) > SKEIN_MAX_TEXT_BYTES)
    return NULL;
  return skein_text_search (cache, pattern, text);
}

char
skein_text_get_initial (const GMatchInfo *match, int group)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return text != NULL ? g_ascii_toupper (text[0]) : '\0';
}
