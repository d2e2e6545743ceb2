/* The table of motion parameters, with each autopilot's stock values. */

#include "config.h"

#include "model/skein-motion-parameters.h"

#include <glib/gi18n-lib.h>

static const SkeinMotionParameter parameters[] = {
  {
      .name = "acceleration_mps2",
      .title = N_ ("Horizontal Acceleration"),
      .unit = "m/s²",
      .offset = offsetof (SkeinMotionParameters, acceleration_mps2),
      .min = 0.1,
      .max = 50,
      .defaults = { [SKEIN_AUTOPILOT_ARDUPILOT] = 2.5,
                    [SKEIN_AUTOPILOT_PX4] = 3,
                    [SKEIN_AUTOPILOT_DJI] = 2 },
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
