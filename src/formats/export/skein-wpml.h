/* DJI's waypoint missions (WPML): the two XML files that a .kmz holds. */

#pragma once

#include "model/skein-aircraft.h"
#include "model/skein-flight.h"

#define SKEIN_WPML_MIN_SPEED_MPS 1
#define SKEIN_WPML_MAX_SPEED_MPS 15

/* The aircraft flies straight to it, and stops there. */
typedef struct
{
  SkeinWaypoint at; /* with the time of arrival */
  double hover_s;
  double speed_mps; /* on to the next; the file keeps it within the format's limits */
} SkeinWpmlPoint;

/* It climbs straight to its first point, and lands straight below its last. */
typedef struct
{
  GArray *points; /* of SkeinWpmlPoint; two or more */
  double home_m;  /* the altitude of the take-off, from which the file's heights count */
  SkeinDjiModel model;
  gint64 created_ms; /* since 1970 */
} SkeinWpmlMission;

/* wpmz/template.kml, which DJI's programs show and edit. */
GBytes *skein_wpml_write_template (const SkeinWpmlMission *mission);
/* wpmz/waylines.wpml, which the aircraft flies. */
GBytes *skein_wpml_write_waylines (const SkeinWpmlMission *mission);
