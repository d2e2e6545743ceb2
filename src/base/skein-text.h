/* Tidies and matches text that comes from people or from other programs. skein-scan.h reads the
 * values in it. */

#pragma once

#include <glib.h>

/* No name, cell or value in another program's file is longer. */
#define SKEIN_MAX_TEXT_BYTES 1000

/* Cuts longer @text (nullable) in place, ending it with an ellipsis. Returns it. */
char *skein_text_shorten (char *text);
/* The same for a copy, without reading all of @text. */
char *skein_text_dup_short (const char *text);

/* Turns spaces that do not break into plain ones, in place. Returns @text. */
char *skein_text_unify_spaces (char *text);
/* A trimmed copy with plain digits and signs for full-width and typographic ones, as input methods
 * and word processors give them. Empty if @text is not UTF-8. */
char *skein_text_dup_plain (const char *text);

/* Whether @word is one of the words in @list, which are parted by single spaces. */
gboolean skein_text_is_among (const char *word, const char *list);
/* The words of a column's or property's name, in lower case and without accents. */
GStrv skein_text_dup_words (const char *name);
/* Compiles @pattern into @cache on first use, ignoring case. NULL if @text does not match. */
GMatchInfo *skein_text_search (GRegex **cache, const char *pattern, const char *text);
/* The same for one value, which never matches if it is longer than SKEIN_MAX_TEXT_BYTES. */
GMatchInfo *skein_text_match (GRegex **cache, const char *pattern, const char *text);
/* The first byte of a group, in upper case; 0 if the group is empty. */
char skein_text_get_initial (const GMatchInfo *match, int group);
