/* How an autopilot flies one straight leg from rest to rest, and how it joins two at a corner.
 * Only the motion model's own files use this. */

#pragma once

#include "geo/skein-vec.h"
#include "model/skein-aircraft.h"

/* A ramp up to a speed, a cruise, and the same ramp down. Its clock starts with the first ramp. */
typedef struct
{
  double east, north, up; /* a unit vector */
  double level;           /* the length of its horizontal part */
  double length_m;
  double speed_mps;         /* the highest that it reaches */
  double acceleration_mps2; /* likewise */
  double jerk_mps3, response_s;
  double ramp_s;     /* each ramp, which covers half of what cruising would in that time */
  double duration_s; /* the whole */
} SkeinCurve;

/* The curve for a move by that much, which must not be nothing. */
SkeinCurve
skein_curve_new (const SkeinPerformance *performance, double east_m, double north_m, double up_m);
/* The same with another length. */
SkeinCurve skein_curve_with_length (const SkeinCurve *curve,
                                    const SkeinPerformance *performance,
                                    double length_m);

/* How long a ramp to @speed_mps takes, which is at most the curve's own speed. */
double skein_curve_time_ramp_s (const SkeinCurve *curve, double speed_mps);
/* How far the first ramp has come at @time_s, and the inverse of that, to within a tenth. */
double skein_curve_get_ramp_m (const SkeinCurve *curve, double time_s);
double skein_curve_estimate_ramp_s (const SkeinCurve *curve, double distance_m);

/* For how long the last ramp of @in and the first ramp of @out run together. */
double skein_curve_find_overlap_s (const SkeinCurve *in,
                                   const SkeinCurve *out,
                                   const SkeinMotionParameters *motion);
