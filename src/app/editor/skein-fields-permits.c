/* The getters and setters of the fields that let flights into zones. A permit that opens nothing is
 * most likely a slip of the hand, so a new one must name a zone of the scenario. */

#include "config.h"

#include "app/editor/skein-fields-private.h"

#include "base/skein-error.h"

#include <glib/gi18n-lib.h>

char *
skein_field_get_permits (const SkeinTarget *target)
{
  const SkeinOperation *operation = target->object;

  return operation->permits != NULL ? g_strjoinv ("; ", operation->permits) : g_strdup ("");
}

static gboolean
is_spelt (const char *name, const char *text)
{
  return name != NULL && g_ascii_strcasecmp (name, text) == 0;
}

/* An id or a kind as it is spelt comes first. Failing that, @text may be in another case, or the
 * name of one or more zones. Returns whether it meant any. */
static gboolean
grant (SkeinOperation *operation, const GPtrArray *zones, const char *text)
{
  gboolean found = FALSE;

  for (guint k = 0; k < zones->len; k++)
    {
      const SkeinZone *zone = zones->pdata[k];

      if (g_str_equal (zone->item.id, text) || g_strcmp0 (zone->kind, text) == 0)
        {
          skein_operation_set_permit (operation, text, TRUE);
          return TRUE;
        }
    }
  for (guint k = 0; k < zones->len; k++)
    {
      const SkeinZone *zone = zones->pdata[k];

      if (is_spelt (zone->kind, text))
        skein_operation_set_permit (operation, zone->kind, TRUE);
      else if (is_spelt (zone->item.name, text) || is_spelt (zone->item.id, text))
        skein_operation_set_permit (operation, zone->item.id, TRUE);
      else
        continue;
      found = TRUE;
    }
  return found;
}

gboolean
skein_field_set_permits (const SkeinTarget *target, const char *text, GError **error)
{
  SkeinOperation *operation = target->object;
  g_auto (GStrv) former = g_steal_pointer (&operation->permits);
  g_auto (GStrv) names = g_strsplit (text, ";", -1);

  for (char **name = names; *name != NULL; name++)
    {
      if (*g_strstrip (*name) == '\0')
        continue;
      if (former != NULL && g_strv_contains ((const char *const *)former, *name))
        skein_operation_set_permit (operation, *name, TRUE);
      else if (!grant (operation, target->scenario->zones, *name))
        return skein_fail (
            error, SKEIN_ERROR_INVALID,
            _ ("No zone has the name, id or kind “%s”. Put semicolons between permits."), *name);
    }
  return TRUE;
}

void
skein_field_list_bindings (const SkeinScenario *scenario, GPtrArray *options)
{
  g_ptr_array_add (options, (gpointer)_ ("All Without a Permit"));
  g_ptr_array_add (options, (gpointer)_ ("Nobody: Ignored"));
}

char *
skein_field_get_ignored (const SkeinTarget *target)
{
  return g_strdup (((const SkeinZone *)target->object)->ignored ? _ ("Nobody: Ignored")
                                                                : _ ("All Without a Permit"));
}

gboolean
skein_field_set_ignored (const SkeinTarget *target, const char *text, GError **error)
{
  ((SkeinZone *)target->object)->ignored = g_str_equal (text, _ ("Nobody: Ignored"));
  return TRUE;
}
