/* The table of motion parameters, with each autopilot's stock values. */

#include "config.h"

#include "model/skein-motion-parameters.h"

#include <glib/gi18n-lib.h>

static const SkeinMotionParameter parameters[] = {
  {
      .name = "spool_up_s",
      .title = N_ ("Spool-up time"),
      .unit = "s",
      .offset = offsetof (SkeinMotionParameters, spool_up_s),
      .min = 0,
      .max = 60,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 1.2,
                    [SKEIN_AUTOPILOT_PX4] = 3,
                    [SKEIN_AUTOPILOT_DJI] = 3 },
  },
  {
      .name = "acceleration_mps2",
      .title = N_ ("Horizontal acceleration"),
      .unit = "m/s²",
      .offset = offsetof (SkeinMotionParameters, acceleration_mps2),
      .min = 0.1,
      .max = 50,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 2.5,
                    [SKEIN_AUTOPILOT_PX4] = 3,
                    [SKEIN_AUTOPILOT_DJI] = 2 },
  },
  {
      .name = "vertical_acceleration_mps2",
      .title = N_ ("Vertical acceleration"),
      .unit = "m/s²",
      .offset = offsetof (SkeinMotionParameters, vertical_acceleration_mps2),
      .min = 0.1,
      .max = 50,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 1,
                    [SKEIN_AUTOPILOT_PX4] = 3,
                    [SKEIN_AUTOPILOT_DJI] = 2 },
  },
  {
      .name = "jerk_mps3",
      .title = N_ ("Jerk"),
      .unit = "m/s³",
      .offset = offsetof (SkeinMotionParameters, jerk_mps3),
      .min = 0.1,
      .max = 100,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 1,
                    [SKEIN_AUTOPILOT_PX4] = 4,
                    [SKEIN_AUTOPILOT_DJI] = 5 },
  },
  {
      .name = "response_s",
      .title = N_ ("Response time"),
      .unit = "s",
      .offset = offsetof (SkeinMotionParameters, response_s),
      .min = 0,
      .max = 5,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 0.3,
                    [SKEIN_AUTOPILOT_PX4] = 0,
                    [SKEIN_AUTOPILOT_DJI] = 0 },
  },
  {
      .name = "corner_radius_m",
      .title = N_ ("Waypoint radius"),
      .unit = "m",
      .offset = offsetof (SkeinMotionParameters, corner_radius_m),
      .min = 0,
      .max = 50,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 2,
                    [SKEIN_AUTOPILOT_PX4] = 2,
                    [SKEIN_AUTOPILOT_DJI] = 0 },
  },
  {
      .name = "land_height_m",
      .title = N_ ("Slow landing height"),
      .unit = "m",
      .offset = offsetof (SkeinMotionParameters, land_height_m),
      .min = 1,
      .max = 100,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 5,
                    [SKEIN_AUTOPILOT_PX4] = 5,
                    [SKEIN_AUTOPILOT_DJI] = 5 },
  },
  {
      .name = "land_speed_mps",
      .title = N_ ("Landing speed"),
      .unit = "m/s",
      .offset = offsetof (SkeinMotionParameters, land_speed_mps),
      .min = 0.1,
      .max = 10,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 0.5,
                    [SKEIN_AUTOPILOT_PX4] = 0.7,
                    [SKEIN_AUTOPILOT_DJI] = 0.5 },
  },
};

const SkeinMotionParameter *
skein_motion_parameters_list (guint *count)
{
  *count = G_N_ELEMENTS (parameters);
  return parameters;
}

SkeinMotionParameters
skein_motion_parameters_get_defaults (SkeinAutopilot autopilot)
{
  SkeinMotionParameters motion = { 0 };

  g_return_val_if_fail (autopilot < SKEIN_N_AUTOPILOTS, motion);

  for (guint k = 0; k < G_N_ELEMENTS (parameters); k++)
    G_STRUCT_MEMBER (double, &motion, parameters[k].offset) = parameters[k].defaults[autopilot];
  return motion;
}
