/* What a planner lays out: ports, zones, operations and traffic.
 *
 * Items are reference counted and shared between snapshots of a scenario, so one that is in a
 * scenario never changes: copy it, change the copy, and put that in its place.
 *
 * Every `extra` holds the members of the file that Skein does not know, as opaque text. */

#pragma once

#include "geo/skein-geodesy.h"
#include "geo/skein-vec.h"
#include "model/skein-buffer.h"

typedef struct
{
  double lon, lat;
  double altitude_m; /* above mean sea level */
  double time_s;
} SkeinWaypoint;

typedef enum
{
  SKEIN_ITEM_PORT,
  SKEIN_ITEM_ZONE,
  SKEIN_ITEM_OPERATION,
  SKEIN_ITEM_TRAFFIC,
} SkeinItemKind;

#define SKEIN_N_ITEM_KINDS 4

#define SKEIN_DEFAULT_RADIUS_M 10

/* The start of each of the four structs below. */
typedef struct
{
  SkeinItemKind kind;
  char *id;
  char *name; /* nullable */
  char *extra;
  char *layer; /* the id of the import that brought it, or NULL; see skein-layers.h */
} SkeinItem;

typedef struct
{
  SkeinItem item;
  SkeinLonLat position;
  GArray *pads;    /* of SkeinLonLat; empty for one pad at @position */
  double height_m; /* of its pads above the ground: a roof */
} SkeinPort;

typedef enum
{
  SKEIN_LEVEL_NONE, /* unlimited */
  SKEIN_LEVEL_AGL,
  SKEIN_LEVEL_AMSL,
} SkeinLevelReference;

typedef struct
{
  SkeinLevelReference reference;
  double height_m;
  char *extra;
} SkeinLevel;

typedef struct
{
  SkeinItem item;
  /* A GArray of SkeinLonLat for the outline and for each hole, without the closing point.
   * A circle has none. */
  GPtrArray *rings;
  SkeinLonLat centre;
  double radius_m;
  char *circle_extra;
  SkeinLevel floor, ceiling;
  GArray *active;   /* of SkeinSpan; NULL is always, and empty is never */
  char *kind;       /* its source's class for it, such as "CTR" or "building"; nullable */
  gboolean ignored; /* it is shown, but binds nobody */
  /* Of SkeinPeriod, or NULL: the dates from which @active was spelt out over @horizon. Only
   * skein-calendar.h reads them; @active alone says when the zone binds. */
  GArray *periods;
  SkeinSpan horizon;
} SkeinZone;

typedef struct
{
  char *port; /* an id; NULL for @position */
  SkeinLonLat position;
} SkeinPlace;

/* A place on the way: a hover, or a via point, which is passed at any height. */
typedef struct
{
  SkeinLonLat position;
  gboolean is_via; /* then the two numbers are without meaning */
  double duration_s;
  double height_m;          /* above ground; NAN for the operation's floor */
  gboolean states_duration; /* lets the file keep a duration of 0 that it spelt out */
  char *extra;
} SkeinStop;

typedef struct
{
  SkeinItem item;
  SkeinPlace start, goal;
  /* A single hover, which version 1 can hold, or a list; never both. Use
   * skein_operation_get_stops() and the functions beside it, which hide the difference. */
  gboolean has_service;
  SkeinStop service;
  GArray *stops;             /* of SkeinStop; nullable */
  GStrv permits;             /* the ids or kinds of the zones that it may enter; nullable */
  double floor_m, ceiling_m; /* NAN for the airspace's; ask skein_scenario_get_band_m() */
  double depart_s, max_delay_s;
  /* A type's id, or NULL for a sphere. The three numbers after it count only for a sphere, so
   * ask skein_scenario_get_performance() and do not read them. */
  char *aircraft;
  double speed_mps, climb_mps;
  double radius_m;
  double payload_kg;
  double endurance_s; /* INFINITY for unlimited */
  double priority;
  char *drone;       /* the id of the one drone that may fly it; NULL for any of its type */
  gboolean is_ferry; /* an empty flight between ports, which planning added and may drop */
  guint stated;      /* lets the file keep the members that it spelt out at their default value */
} SkeinOperation;

typedef struct
{
  SkeinItem item;
  double radius_m; /* counts only without a buffer; see skein_traffic_get_buffer() */
  gboolean has_buffer;
  SkeinBuffer buffer;
  char *buffer_extra;
  GArray *waypoints; /* of SkeinWaypoint */
} SkeinTraffic;

/* Each starts with the format's defaults. */
SkeinPort *skein_port_new (const char *id);
SkeinZone *skein_zone_new (const char *id);
SkeinOperation *skein_operation_new (const char *id);
SkeinTraffic *skein_traffic_new (const char *id);

/* These take any of the four. A copy shares nothing with its original. */
gpointer skein_item_ref (gconstpointer item);
void skein_item_unref (gpointer item);
gpointer skein_item_copy (gconstpointer item);
/* The name, or the id if there is none. */
const char *skein_item_get_title (gconstpointer item);
/* For messages: “Name” (id), or “id”. */
char *skein_item_dup_label (gconstpointer item);
/* A time in a reason: "1020 s (15 min after its departure time)". A clock would be false once the
 * epoch changed, since the reason is kept. */
char *skein_operation_dup_moment (const SkeinOperation *operation, double time_s);

/* The port's pads; there is always one. */
const SkeinLonLat *skein_port_get_pads (const SkeinPort *port, guint *n_pads);

/* An array for SkeinOperation.stops, which holds copies of @stops. */
GArray *skein_stops_new (const SkeinStop *stops, guint n_stops);
/* Its stops in order, whichever way it holds them. */
const SkeinStop *skein_operation_get_stops (const SkeinOperation *operation, guint *n_stops);
/* Replaces them with copies of @stops, which may be its own. A single hover becomes its service. */
void skein_operation_set_stops (SkeinOperation *operation, const SkeinStop *stops, guint n_stops);
/* Puts a copy of @stop before the one at @index, or at the end if that is their count. */
void skein_operation_insert_stop (SkeinOperation *operation, guint index, SkeinStop stop);
void skein_operation_remove_stop (SkeinOperation *operation, guint index);
/* The stop at @index, to be changed in place, but for @is_via: that needs the calls above. */
SkeinStop *skein_operation_edit_stop (SkeinOperation *operation, guint index);

/* Whether one of its permits names @zone, by id or by kind. */
gboolean skein_operation_has_permit (const SkeinOperation *operation, const SkeinZone *zone);
/* Gives or takes away the permit for the zones with that id or kind. */
void skein_operation_set_permit (SkeinOperation *operation, const char *name, gboolean is_granted);

static inline SkeinStop
skein_stop_hover (SkeinLonLat position, double duration_s)
{
  return (SkeinStop){ .position = position, .duration_s = duration_s, .height_m = NAN };
}

static inline SkeinStop
skein_stop_via (SkeinLonLat position)
{
  return (SkeinStop){ .position = position, .is_via = TRUE, .height_m = NAN };
}

/* Its buffer, or else the sphere of its radius. */
SkeinBuffer skein_traffic_get_buffer (const SkeinTraffic *traffic);

/* Appends an empty ring and returns it. */
GArray *skein_zone_add_ring (SkeinZone *zone);
void skein_zone_add_window (SkeinZone *zone, double from_s, double until_s);
gboolean skein_zone_is_active (const SkeinZone *zone, double time_s);

static inline gboolean
skein_zone_is_circle (const SkeinZone *zone)
{
  return zone->rings->len == 0;
}

static inline SkeinLonLat
skein_waypoint_position (SkeinWaypoint waypoint)
{
  return (SkeinLonLat){ waypoint.lon, waypoint.lat };
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinItem, skein_item_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinPort, skein_item_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinZone, skein_item_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinOperation, skein_item_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinTraffic, skein_item_unref)
