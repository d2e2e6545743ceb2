/* MAVLink's mission items, which QGroundControl plans and WPL files both list. */

#pragma once

#include <glib.h>

enum
{
  SKEIN_MAV_WAYPOINT = 16,
  SKEIN_MAV_LOITER_TIME = 19,
  SKEIN_MAV_RETURN = 20,
  SKEIN_MAV_LAND = 21,
  SKEIN_MAV_TAKEOFF = 22,
  SKEIN_MAV_LOITER_TO_ALTITUDE = 31,
  SKEIN_MAV_SPLINE_WAYPOINT = 82,
  SKEIN_MAV_VTOL_TAKEOFF = 84,
  SKEIN_MAV_VTOL_LAND = 85,
  SKEIN_MAV_DELAY = 93,
  SKEIN_MAV_LAST_MOVE = 95, /* the commands above it do not move the aircraft */
  SKEIN_MAV_JUMP = 177,
  SKEIN_MAV_CHANGE_SPEED = 178,
  SKEIN_MAV_JUMP_TAG = 600,
  SKEIN_MAV_JUMP_TO_TAG = 601,
  SKEIN_MAV_VTOL_TRANSITION = 3000,
  SKEIN_MAV_FENCE_RETURN = 5000,
  SKEIN_MAV_KEEP_IN_VERTEX = 5001,
  SKEIN_MAV_KEEP_OUT_VERTEX = 5002,
  SKEIN_MAV_KEEP_IN_CIRCLE = 5003,
  SKEIN_MAV_KEEP_OUT_CIRCLE = 5004,
  SKEIN_MAV_RALLY = 5100,
  SKEIN_MAV_SCRIPTED_FLIGHT = 42702,
  SKEIN_MAV_HOLD_ATTITUDE = 42703,
};

enum
{
  SKEIN_FRAME_SEA = 0,
  SKEIN_FRAME_NONE = 2,
  SKEIN_FRAME_HOME = 3,
  SKEIN_FRAME_SEA_INT = 5,
  SKEIN_FRAME_HOME_INT = 6,
  SKEIN_FRAME_TERRAIN = 10,
  SKEIN_FRAME_TERRAIN_INT = 11,
};

enum
{
  SKEIN_FIRMWARE_ARDUPILOT = 3,
  SKEIN_FIRMWARE_PX4 = 12,
};

/* The first parameter of SKEIN_MAV_CHANGE_SPEED. */
typedef enum
{
  SKEIN_SPEED_AIR,
  SKEIN_SPEED_GROUND,
  SKEIN_SPEED_CLIMB,
  SKEIN_SPEED_DESCENT,
} SkeinSpeedKind;

#define SKEIN_N_SPEED_KINDS 4

/* The first parameter of SKEIN_MAV_VTOL_TRANSITION. */
enum
{
  SKEIN_VTOL_ON_ROTORS = 3,
  SKEIN_VTOL_ON_WINGS = 4,
};

typedef struct
{
  int command, frame;
  double params[4]; /* NAN is no preference */
  double lat, lon, altitude_m;
  int number; /* by which a jump names it; only reading sets it */
} SkeinMavItem;
