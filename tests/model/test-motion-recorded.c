/* Holds the motion model to flights that ArduCopter flew in its simulator, from Skein's missions.
 *
 * A file in recorded/ has lines of three kinds, in metres and in seconds since the take-off time:
 *
 *     speeds HORIZONTAL CLIMB DESCENT
 *     point X Y Z HOLD      the path
 *     fix TIME X Y Z        where the aircraft truly was; the last is its touchdown
 */

#include "model/skein-motion.h"

/* Every fix must be in this buffer of the model's track. It is half of the usual one. */
#define HORIZONTAL_M 5
#define VERTICAL_M 2.5
#define TIME_S 1.5
#define TOUCHDOWN_S 2
#define SAMPLE_S 0.05

typedef struct
{
  SkeinAircraft *type;
  SkeinPerformance performance;
  GArray *path;  /* of SkeinPathPoint */
  GArray *fixes; /* of SkeinPoint */
} Recording;

static void
recording_clear (Recording *recording)
{
  skein_aircraft_unref (recording->type);
  g_array_unref (recording->path);
  g_array_unref (recording->fixes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Recording, recording_clear)

static void
read_line (Recording *recording, const char *line)
{
  g_auto (GStrv) words = g_strsplit (line, " ", 5);
  double v[4] = { 0 };

  for (guint k = 1; words[k] != NULL; k++)
    v[k - 1] = g_ascii_strtod (words[k], NULL);
  if (g_str_equal (words[0], "point"))
    g_array_append_vals (recording->path, &(SkeinPathPoint){ v[0], v[1], v[2], v[3] }, 1);
  else if (g_str_equal (words[0], "fix"))
    g_array_append_vals (recording->fixes, &(SkeinPoint){ v[1], v[2], v[3], v[0] }, 1);
  else
    {
      g_assert_cmpstr (words[0], ==, "speeds");
      recording->performance = (SkeinPerformance){
        .type = recording->type, .speed_mps = v[0], .climb_mps = v[1], .descent_mps = v[2]
      };
    }
}

static Recording
read_recording (const char *name)
{
  g_autofree char *path =
      g_test_build_filename (G_TEST_DIST, "tests", "model", "recorded", name, NULL);
  g_autofree char *text = NULL;
  g_auto (GStrv) lines = NULL;
  Recording recording = { .type = skein_aircraft_new ("quad"),
                          .path = g_array_new (FALSE, FALSE, sizeof (SkeinPathPoint)),
                          .fixes = g_array_new (FALSE, FALSE, sizeof (SkeinPoint)) };

  recording.type->autopilot = SKEIN_AUTOPILOT_ARDUPILOT;
  recording.type->motion = skein_motion_parameters_get_defaults (SKEIN_AUTOPILOT_ARDUPILOT);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  lines = g_strsplit (g_strchomp (text), "\n", -1);
  for (guint k = 0; lines[k] != NULL; k++)
    if (lines[k][0] != '#')
      read_line (&recording, lines[k]);
  g_assert_cmpuint (recording.fixes->len, >, 100);
  return recording;
}

static SkeinPoint
get_position (const GArray *track, double time_s)
{
  const SkeinPoint *points = (const SkeinPoint *)track->data;
  guint k = 1;

  while (k + 1 < track->len && points[k].t < time_s)
    k++;
  return skein_point_at_time (points[k - 1], points[k],
                              skein_clamp (time_s, points[0].t, points[track->len - 1].t));
}

static gboolean
is_in_buffer (const GArray *track, SkeinPoint fix)
{
  for (int k = 0; k * SAMPLE_S <= 2 * TIME_S; k++)
    {
      SkeinPoint planned = get_position (track, fix.t - TIME_S + k * SAMPLE_S);

      if (hypot (planned.x - fix.x, planned.y - fix.y) <= HORIZONTAL_M
          && fabs (planned.z - fix.z) <= VERTICAL_M)
        return TRUE;
    }
  return FALSE;
}

static void
test_recording (gconstpointer name)
{
  g_auto (Recording) recording = read_recording (name);
  g_autoptr (GArray) track = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  const SkeinPoint *fixes = (const SkeinPoint *)recording.fixes->data;

  skein_motion_fly (&recording.performance, &(SkeinMotionStart){ 0 },
                    (SkeinPathPoint *)recording.path->data, recording.path->len, track, NULL);
  for (guint k = 0; k < recording.fixes->len; k++)
    if (!is_in_buffer (track, fixes[k]))
      g_test_fail_printf ("At %g s it is %.1f m from the model's track.", fixes[k].t,
                          skein_point_distance (fixes[k], get_position (track, fixes[k].t)));
  g_assert_cmpfloat_with_epsilon (g_array_index (track, SkeinPoint, track->len - 1).t,
                                  fixes[recording.fixes->len - 1].t, TOUCHDOWN_S);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/motion/recorded/corners", "corners.txt", test_recording);
  g_test_add_data_func ("/motion/recorded/levels", "levels.txt", test_recording);
  g_test_add_data_func ("/motion/recorded/slopes", "slopes.txt", test_recording);
  g_test_add_data_func ("/motion/recorded/short-legs", "short-legs.txt", test_recording);
  g_test_add_data_func ("/motion/recorded/bendy", "bendy.txt", test_recording);
  return g_test_run ();
}
