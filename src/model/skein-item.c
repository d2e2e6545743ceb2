/* The four kinds of item share one allocation scheme, and one list of what each owns, from which
 * both copying and freeing work. */

#include "config.h"

#include "model/skein-item.h"

#include <glib/gi18n-lib.h>

static gpointer
new_item (SkeinItemKind kind, gsize size, const char *id)
{
  SkeinItem *item = g_atomic_rc_box_alloc0 (size);

  item->kind = kind;
  item->id = g_strdup (id);
  return item;
}

static GPtrArray *
new_rings (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);
}

SkeinPort *
skein_port_new (const char *id)
{
  SkeinPort *port = new_item (SKEIN_ITEM_PORT, sizeof *port, id);

  port->pads = g_array_new (FALSE, FALSE, sizeof (SkeinLonLat));
  return port;
}

SkeinZone *
skein_zone_new (const char *id)
{
  SkeinZone *zone = new_item (SKEIN_ITEM_ZONE, sizeof *zone, id);

  zone->rings = new_rings ();
  return zone;
}

SkeinOperation *
skein_operation_new (const char *id)
{
  SkeinOperation *operation = new_item (SKEIN_ITEM_OPERATION, sizeof *operation, id);

  operation->service.height_m = NAN;
  operation->max_delay_s = 900;
  operation->speed_mps = 15;
  operation->climb_mps = 5;
  operation->radius_m = SKEIN_DEFAULT_RADIUS_M;
  operation->endurance_s = INFINITY;
  return operation;
}

SkeinTraffic *
skein_traffic_new (const char *id)
{
  SkeinTraffic *traffic = new_item (SKEIN_ITEM_TRAFFIC, sizeof *traffic, id);

  traffic->radius_m = SKEIN_DEFAULT_RADIUS_M;
  traffic->waypoints = g_array_new (FALSE, FALSE, sizeof (SkeinWaypoint));
  return traffic;
}

/* What an item owns, so that freeing and copying cannot disagree. Each list ends with NULL. */
typedef struct
{
  char **texts[8];
  GArray **arrays[2];
  GPtrArray **rings;
} Owned;

static Owned
list_owned (SkeinItem *item)
{
  SkeinZone *zone = (SkeinZone *)item;
  SkeinOperation *operation = (SkeinOperation *)item;
  Owned owned = { { &item->id, &item->name, &item->extra } };

  switch (item->kind)
    {
    case SKEIN_ITEM_PORT:
      owned.arrays[0] = &((SkeinPort *)item)->pads;
      break;
    case SKEIN_ITEM_ZONE:
      owned.texts[3] = &zone->circle_extra;
      owned.texts[4] = &zone->floor.extra;
      owned.texts[5] = &zone->ceiling.extra;
      owned.arrays[0] = zone->active != NULL ? &zone->active : NULL;
      owned.rings = &zone->rings;
      break;
    case SKEIN_ITEM_OPERATION:
      owned.texts[3] = &operation->start.port;
      owned.texts[4] = &operation->goal.port;
      owned.texts[5] = &operation->service.extra;
      owned.texts[6] = &operation->aircraft;
      break;
    case SKEIN_ITEM_TRAFFIC:
      owned.texts[3] = &((SkeinTraffic *)item)->buffer_extra;
      owned.arrays[0] = &((SkeinTraffic *)item)->waypoints;
      break;
    }
  return owned;
}

static void
clear_item (gpointer item)
{
  Owned owned = list_owned (item);

  for (guint k = 0; owned.texts[k] != NULL; k++)
    g_free (*owned.texts[k]);
  for (guint k = 0; owned.arrays[k] != NULL; k++)
    g_array_unref (*owned.arrays[k]);
  if (owned.rings != NULL)
    g_ptr_array_unref (*owned.rings);
}

gpointer
skein_item_ref (gconstpointer item)
{
  return g_atomic_rc_box_acquire ((gpointer)item);
}

void
skein_item_unref (gpointer item)
{
  g_atomic_rc_box_release_full (item, clear_item);
}

gpointer
skein_item_copy (gconstpointer item)
{
  SkeinItem *copy = g_atomic_rc_box_dup (g_atomic_rc_box_get_size ((gpointer)item), (gpointer)item);
  Owned owned = list_owned (copy);

  for (guint k = 0; owned.texts[k] != NULL; k++)
    *owned.texts[k] = g_strdup (*owned.texts[k]);
  for (guint k = 0; owned.arrays[k] != NULL; k++)
    *owned.arrays[k] = g_array_copy (*owned.arrays[k]);
  if (owned.rings != NULL)
    {
      const GPtrArray *rings = *owned.rings;

      *owned.rings = new_rings ();
      for (guint k = 0; k < rings->len; k++)
        g_ptr_array_add (*owned.rings, g_array_copy (rings->pdata[k]));
    }
  return copy;
}

const char *
skein_item_get_title (gconstpointer item)
{
  const SkeinItem *self = item;

  return self->name != NULL && self->name[0] != '\0' ? self->name : self->id;
}

char *
skein_item_dup_label (gconstpointer item)
{
  const SkeinItem *self = item;
  const char *title = skein_item_get_title (item);

  if (g_str_equal (title, self->id))
    return g_strdup_printf (_ ("“%s”"), title);
  /* Translators: a name, then an id. */
  return g_strdup_printf (_ ("“%s” (%s)"), title, self->id);
}

const SkeinLonLat *
skein_port_get_pads (const SkeinPort *port, guint *n_pads)
{
  *n_pads = MAX (port->pads->len, 1);
  return port->pads->len > 0 ? (const SkeinLonLat *)port->pads->data : &port->position;
}

SkeinBuffer
skein_traffic_get_buffer (const SkeinTraffic *traffic)
{
  return traffic->has_buffer ? traffic->buffer : skein_buffer_sphere (traffic->radius_m);
}

GArray *
skein_zone_add_ring (SkeinZone *zone)
{
  GArray *ring = g_array_new (FALSE, FALSE, sizeof (SkeinLonLat));

  g_ptr_array_add (zone->rings, ring);
  return ring;
}

void
skein_zone_add_window (SkeinZone *zone, double from_s, double until_s)
{
  SkeinSpan window = { from_s, until_s };

  if (zone->active == NULL)
    zone->active = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  g_array_append_val (zone->active, window);
}

gboolean
skein_zone_is_active (const SkeinZone *zone, double time_s)
{
  for (guint k = 0; zone->active != NULL && k < zone->active->len; k++)
    {
      SkeinSpan window = g_array_index (zone->active, SkeinSpan, k);

      if (time_s >= window.from && time_s < window.until)
        return TRUE;
    }
  return zone->active == NULL;
}
