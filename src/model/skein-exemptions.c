/* Gathers a scenario's permits and ignored zones, and puts them into words. */

#include "config.h"

#include "model/skein-exemptions.h"

#include <glib/gi18n-lib.h>

static void
clear_permit (gpointer data)
{
  SkeinPermit *permit = data;

  g_ptr_array_unref (permit->operations);
  g_ptr_array_unref (permit->zones);
}

/* @places maps a name to one more than the index of its permit. */
static SkeinPermit *
find_permit (GArray *permits, GHashTable *places, const char *name)
{
  guint place = name != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (places, name)) : 0;

  return place > 0 ? &g_array_index (permits, SkeinPermit, place - 1) : NULL;
}

static void
add_once (GPtrArray *items, gpointer item)
{
  if (items->len == 0 || items->pdata[items->len - 1] != item)
    g_ptr_array_add (items, item);
}

static void
add_holder (GArray *permits, GHashTable *places, char *name, SkeinOperation *operation)
{
  if (!g_hash_table_contains (places, name))
    {
      SkeinPermit permit = { name, g_ptr_array_new (), g_ptr_array_new () };

      g_array_append_val (permits, permit);
      g_hash_table_insert (places, name, GUINT_TO_POINTER (permits->len));
    }
  add_once (find_permit (permits, places, name)->operations, operation);
}

SkeinExemptions *
skein_exemptions_new (const SkeinScenario *scenario)
{
  g_autoptr (GHashTable) places = g_hash_table_new (g_str_hash, g_str_equal);
  SkeinExemptions *self = g_new (SkeinExemptions, 1);

  self->permits = g_array_new (FALSE, FALSE, sizeof (SkeinPermit));
  g_array_set_clear_func (self->permits, clear_permit);
  self->ignored = g_ptr_array_new ();
  for (guint k = 0; k < scenario->operations->len; k++)
    {
      SkeinOperation *operation = scenario->operations->pdata[k];

      for (guint n = 0; operation->permits != NULL && operation->permits[n] != NULL; n++)
        add_holder (self->permits, places, operation->permits[n], operation);
    }
  for (guint k = 0; k < scenario->zones->len; k++)
    {
      SkeinZone *zone = scenario->zones->pdata[k];
      SkeinPermit *by_id = find_permit (self->permits, places, zone->item.id);
      SkeinPermit *by_kind = find_permit (self->permits, places, zone->kind);

      if (zone->ignored)
        g_ptr_array_add (self->ignored, zone);
      if (by_id != NULL)
        add_once (by_id->zones, zone);
      if (by_kind != NULL)
        add_once (by_kind->zones, zone);
    }
  return self;
}

void
skein_exemptions_free (SkeinExemptions *exemptions)
{
  g_array_unref (exemptions->permits);
  g_ptr_array_unref (exemptions->ignored);
  g_free (exemptions);
}

static char *
list_items (const GPtrArray *items, guint max_names)
{
  GString *list = g_string_new (NULL);

  for (guint k = 0; k < MIN (items->len, max_names); k++)
    {
      g_autofree char *label = skein_item_dup_label (items->pdata[k]);

      g_string_append_printf (list, "%s%s", k > 0 ? ", " : "", label);
    }
  if (items->len > max_names)
    /* Translators: this ends a list of names. */
    g_string_append_printf (
        list, g_dngettext (GETTEXT_PACKAGE, " and %u more", " and %u more", items->len - max_names),
        items->len - max_names);
  return g_string_free (list, FALSE);
}

static char *
describe_permit (const SkeinPermit *permit, guint max_names)
{
  g_autofree char *holders = list_items (permit->operations, max_names);
  g_autofree char *zones = list_items (permit->zones, max_names);

  if (permit->zones->len == 0)
    return g_strdup_printf (_ ("The permit “%s” of %s names no zone."), permit->name, holders);
  return g_strdup_printf (_ ("The permit “%s” lets %s enter %s."), permit->name, holders, zones);
}

GStrv
skein_exemptions_describe (const SkeinExemptions *exemptions, guint max_names)
{
  GStrv sentences = g_new0 (char *, exemptions->permits->len + 2);
  g_autofree char *ignored = list_items (exemptions->ignored, max_names);

  for (guint k = 0; k < exemptions->permits->len; k++)
    sentences[k] =
        describe_permit (&g_array_index (exemptions->permits, SkeinPermit, k), max_names);
  if (exemptions->ignored->len > 0)
    sentences[exemptions->permits->len] = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "The zone %s is ignored, and binds nobody.",
                     "The zones %s are ignored, and bind nobody.", exemptions->ignored->len),
        ignored);
  return sentences;
}

void
skein_scenario_revoke_permits (SkeinScenario *scenario, GHashTable *zones)
{
  for (guint k = 0; k < scenario->operations->len; k++)
    {
      g_autoptr (SkeinOperation) old = skein_item_ref (scenario->operations->pdata[k]);

      for (guint n = 0; old->permits != NULL && old->permits[n] != NULL; n++)
        if (g_hash_table_contains (zones, old->permits[n]))
          skein_operation_set_permit (skein_scenario_edit (scenario, SKEIN_ITEM_OPERATION, k),
                                      old->permits[n], FALSE);
    }
}
