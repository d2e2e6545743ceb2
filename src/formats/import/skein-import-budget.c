/* Stops an import as soon as it is known to be too large, whatever its format. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"

#include <glib/gi18n-lib.h>

gboolean
skein_import_context_goes_on (const SkeinImportContext *context)
{
  return context->excess == SKEIN_EXCESS_NONE && !g_cancellable_is_cancelled (context->cancellable);
}

gboolean
skein_import_context_check (const SkeinImportContext *context, GError **error)
{
  if (context->excess == SKEIN_EXCESS_NONE)
    return !g_cancellable_set_error_if_cancelled (context->cancellable, error);
  if (context->excess == SKEIN_EXCESS_FILE)
    skein_fail (
        error, SKEIN_ERROR_LIMIT,
        _ ("Skein imports at most %u items, and %u positions and periods, from one file. Split it."),
        SKEIN_MAX_ITEMS, SKEIN_MAX_IMPORT_POINTS);
  else
    skein_fail (
        error, SKEIN_ERROR_LIMIT,
        _ ("A scenario holds at most %u items of a kind and %u corners of zones. Give it an airspace with bounds, so that only what is near is taken."),
        SKEIN_MAX_ITEMS, SKEIN_MAX_VERTICES);
  g_prefix_error (error, "%s: ", context->result->source_name);
  return FALSE;
}

gboolean
skein_import_context_expect (SkeinImportContext *context, guint64 n_entries, guint64 n_corners)
{
  gboolean takes_all = !context->into->airspace.has_bounds || context->options.everywhere;

  if (context->result->entries->len + n_entries > SKEIN_MAX_ITEMS
      || n_corners > SKEIN_MAX_IMPORT_POINTS)
    context->excess = SKEIN_EXCESS_FILE;
  else if (takes_all && context->n_corners + n_corners > SKEIN_MAX_VERTICES)
    context->excess = SKEIN_EXCESS_SCENARIO;
  return skein_import_context_goes_on (context);
}

gboolean
skein_import_context_count_points (SkeinImportContext *context, guint64 n_points)
{
  context->n_points += n_points;
  if (context->n_points > SKEIN_MAX_IMPORT_POINTS)
    context->excess = SKEIN_EXCESS_FILE;
  return skein_import_context_goes_on (context);
}

guint64
skein_count_lines (const char *text, const char *start)
{
  guint64 count = 0;

  for (const char *c = text; c != NULL; c = strchr (c, '\n'))
    {
      /* Past blank lines and indentation, but not into an OpenAir comment. */
      while (*c != '\0' && (guchar)*c < 0x80 && !g_ascii_isalnum (*c)
             && (start == NULL || *c != '*'))
        c++;
      if (start != NULL ? g_ascii_strncasecmp (c, start, strlen (start)) == 0 : *c != '\0')
        count++;
    }
  return count;
}
