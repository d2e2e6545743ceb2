/* The four kinds of item share one allocation scheme, and one list of what each owns, from which
 * both copying and freeing work. */

#include "config.h"

#include "model/skein-item.h"

#include "base/skein-duration.h"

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
  operation->floor_m = operation->ceiling_m = NAN;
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

static void
clear_stop (gpointer stop)
{
  g_free (((SkeinStop *)stop)->extra);
}

GArray *
skein_stops_new (const SkeinStop *stops, guint n_stops)
{
  GArray *copies = g_array_sized_new (FALSE, FALSE, sizeof (SkeinStop), n_stops);

  g_array_set_clear_func (copies, clear_stop);
  for (guint k = 0; k < n_stops; k++)
    {
      SkeinStop copy = stops[k];

      copy.extra = g_strdup (copy.extra);
      g_array_append_val (copies, copy);
    }
  return copies;
}

/* What an item owns, so that freeing and copying cannot disagree. Each list ends with NULL. */
typedef struct
{
  char **texts[10];
  GArray **arrays[3]; /* each of them may be NULL */
  GPtrArray **rings;
  GArray **stops;
  GStrv *names;
} Owned;

static Owned
list_owned (SkeinItem *item)
{
  SkeinZone *zone = (SkeinZone *)item;
  SkeinOperation *operation = (SkeinOperation *)item;
  Owned owned = { { &item->id, &item->name, &item->extra, &item->layer } };

  switch (item->kind)
    {
    case SKEIN_ITEM_PORT:
      owned.arrays[0] = &((SkeinPort *)item)->pads;
      break;
    case SKEIN_ITEM_ZONE:
      owned.texts[4] = &zone->circle_extra;
      owned.texts[5] = &zone->floor.extra;
      owned.texts[6] = &zone->ceiling.extra;
      owned.texts[7] = &zone->kind;
      owned.arrays[0] = &zone->active;
      owned.arrays[1] = &zone->periods;
      owned.rings = &zone->rings;
      break;
    case SKEIN_ITEM_OPERATION:
      owned.texts[4] = &operation->start.port;
      owned.texts[5] = &operation->goal.port;
      owned.texts[6] = &operation->service.extra;
      owned.texts[7] = &operation->aircraft;
      owned.texts[8] = &operation->drone;
      owned.stops = &operation->stops;
      owned.names = &operation->permits;
      break;
    case SKEIN_ITEM_TRAFFIC:
      owned.texts[4] = &((SkeinTraffic *)item)->buffer_extra;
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
    g_clear_pointer (owned.arrays[k], g_array_unref);
  if (owned.stops != NULL)
    g_clear_pointer (owned.stops, g_array_unref);
  if (owned.names != NULL)
    g_strfreev (*owned.names);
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
    if (*owned.arrays[k] != NULL)
      *owned.arrays[k] = g_array_copy (*owned.arrays[k]);
  if (owned.stops != NULL && *owned.stops != NULL)
    *owned.stops = skein_stops_new ((const SkeinStop *)(*owned.stops)->data, (*owned.stops)->len);
  if (owned.names != NULL)
    *owned.names = g_strdupv (*owned.names);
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

char *
skein_operation_dup_moment (const SkeinOperation *operation, double time_s)
{
  g_autofree char *delay = skein_show_duration (time_s - operation->depart_s);

  if (time_s < operation->depart_s + 1)
    return g_strdup_printf (_ ("%.0f s"), time_s);
  /* Translators: a time since the scenario's start, and then a duration such as “15 min”. */
  return g_strdup_printf (_ ("%.0f s (%s after its departure time)"), time_s, delay);
}

const SkeinLonLat *
skein_port_get_pads (const SkeinPort *port, guint *n_pads)
{
  *n_pads = MAX (port->pads->len, 1);
  return port->pads->len > 0 ? (const SkeinLonLat *)port->pads->data : &port->position;
}

const SkeinStop *
skein_operation_get_stops (const SkeinOperation *operation, guint *n_stops)
{
  if (operation->stops != NULL)
    {
      *n_stops = operation->stops->len;
      return (const SkeinStop *)operation->stops->data;
    }
  *n_stops = operation->has_service ? 1 : 0;
  return &operation->service;
}

void
skein_operation_set_stops (SkeinOperation *operation, const SkeinStop *stops, guint n_stops)
{
  g_autoptr (GArray) copies = skein_stops_new (stops, n_stops);

  g_clear_pointer (&operation->stops, g_array_unref);
  g_clear_pointer (&operation->service.extra, g_free);
  operation->has_service = n_stops == 1 && !g_array_index (copies, SkeinStop, 0).is_via;
  if (operation->has_service)
    {
      operation->service = g_array_index (copies, SkeinStop, 0);
      operation->service.extra = g_strdup (operation->service.extra);
    }
  else if (n_stops > 0)
    operation->stops = g_steal_pointer (&copies);
}

static GArray *
copy_stops (const SkeinOperation *operation)
{
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);

  return skein_stops_new (stops, n_stops);
}

void
skein_operation_insert_stop (SkeinOperation *operation, guint index, SkeinStop stop)
{
  g_autoptr (GArray) stops = copy_stops (operation);

  g_return_if_fail (index <= stops->len);

  stop.extra = g_strdup (stop.extra);
  g_array_insert_val (stops, index, stop);
  skein_operation_set_stops (operation, (const SkeinStop *)stops->data, stops->len);
}

void
skein_operation_remove_stop (SkeinOperation *operation, guint index)
{
  g_autoptr (GArray) stops = copy_stops (operation);

  g_return_if_fail (index < stops->len);

  g_array_remove_index (stops, index);
  skein_operation_set_stops (operation, (const SkeinStop *)stops->data, stops->len);
}

SkeinStop *
skein_operation_edit_stop (SkeinOperation *operation, guint index)
{
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);

  g_return_val_if_fail (index < n_stops, NULL);

  return (SkeinStop *)&stops[index];
}

gboolean
skein_operation_has_permit (const SkeinOperation *operation, const SkeinZone *zone)
{
  const char *const *permits = (const char *const *)operation->permits;

  return permits != NULL
         && (g_strv_contains (permits, zone->item.id)
             || (zone->kind != NULL && g_strv_contains (permits, zone->kind)));
}

void
skein_operation_set_permit (SkeinOperation *operation, const char *name, gboolean is_granted)
{
  GPtrArray *permits = g_ptr_array_new_null_terminated (0, NULL, TRUE);

  for (guint k = 0; operation->permits != NULL && operation->permits[k] != NULL; k++)
    if (!g_str_equal (operation->permits[k], name))
      g_ptr_array_add (permits, g_strdup (operation->permits[k]));
  if (is_granted)
    g_ptr_array_add (permits, g_strdup (name));
  g_strfreev (operation->permits);
  operation->permits = (GStrv)g_ptr_array_free (permits, permits->len == 0);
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
