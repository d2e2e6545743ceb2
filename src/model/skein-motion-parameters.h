/* The numbers that say how an autopilot moves an aircraft, and a table that describes them.
 * The file's reader and writer and the editor work from the table. */

#pragma once

#include <glib.h>

typedef enum
{
  SKEIN_AUTOPILOT_NONE, /* the aircraft changes speed at once */
  SKEIN_AUTOPILOT_ARDUPILOT,
  SKEIN_AUTOPILOT_PX4,
  SKEIN_AUTOPILOT_DJI,
} SkeinAutopilot;

#define SKEIN_N_AUTOPILOTS 4

typedef struct
{
  double spool_up_s;                 /* from the order to take off until the climb begins */
  double acceleration_mps2;          /* horizontal */
  double vertical_acceleration_mps2; /* up and down */
  double jerk_mps3;                  /* how fast either acceleration builds up */
  double response_s;                 /* how long the jerk takes to build up */
  double corner_radius_m;            /* how near it passes a waypoint; with 0 it stops at each */
  double land_height_m;              /* above the pad, where the slow last descent begins */
  double land_speed_mps;             /* of that descent */
} SkeinMotionParameters;

/* One member of SkeinMotionParameters. */
typedef struct
{
  const char *name;  /* in the file's aircraft[].motion */
  const char *title; /* marked for translation */
  const char *unit;
  gsize offset;
  double min, max;
  double defaults[SKEIN_N_AUTOPILOTS];
} SkeinMotionParameter;

const SkeinMotionParameter *skein_motion_parameters_list (guint *count);
SkeinMotionParameters skein_motion_parameters_get_defaults (SkeinAutopilot autopilot);
