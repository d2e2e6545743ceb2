/* Times whole frames of the real window, and the longest that its main loop is kept from the user.
 *
 *   bench-frames SCENARIO
 *
 * Each figure is given by the clock and in the main thread's processor time, which other programs
 * do not disturb. The exit status is 1 if one by the clock misses its target. */

#include "skein-ui-test.h"

#include <time.h>

#define N_FRAMES 150
#define FRAME_TARGET_MS 33
#define STALL_TARGET_MS 100

typedef struct
{
  double clock_ms, processor_ms;
} Times;

typedef struct
{
  const char *name;
  void (*advance) (guint frame); /* nullable */
} Motion;

static SkeinWindow *window;
static Times frame_began, woke, longest;
static GArray *frames[2];
static gboolean missed;

static Times
get_times_since (Times start)
{
  struct timespec used;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &used);
  return (Times){ g_get_monotonic_time () / 1e3 - start.clock_ms,
                  used.tv_sec * 1e3 + used.tv_nsec / 1e6 - start.processor_ms };
}

static void
note_stall (void)
{
  Times busy = get_times_since (woke);

  longest = (Times){ MAX (longest.clock_ms, busy.clock_ms),
                     MAX (longest.processor_ms, busy.processor_ms) };
}

/* Between two polls, the main loop answers nobody. */
static int
poll_and_time (GPollFD *descriptors, guint n, int timeout_ms)
{
  int result;

  note_stall ();
  result = g_poll (descriptors, n, timeout_ms);
  woke = get_times_since ((Times){ 0 });
  return result;
}

static void
begin_stalls (void)
{
  woke = get_times_since ((Times){ 0 });
  longest = (Times){ 0 };
}

static void
report_stalls (const char *name)
{
  skein_ui_settle ();
  missed |= longest.clock_ms >= STALL_TARGET_MS;
  g_print ("%-22s longest stall %6.1f ms (processor %6.1f)\n", name, longest.clock_ms,
           longest.processor_ms);
  begin_stalls ();
}

static void
on_frame_begun (void)
{
  frame_began = get_times_since ((Times){ 0 });
}

/* The frame is whole once the X server has taken its pixels. */
static void
on_frame_painted (void)
{
  Times taken;

  gdk_display_sync (gdk_display_get_default ());
  taken = get_times_since (frame_began);
  g_array_append_val (frames[0], taken.clock_ms);
  g_array_append_val (frames[1], taken.processor_ms);
}

static void
pan (guint frame)
{
  SkeinView view = skein_map_get_view (skein_window_get_map (window));
  double angle = 2 * G_PI * frame / N_FRAMES;

  skein_map_go_to (skein_window_get_map (window),
                   skein_view_unproject (&view, (SkeinVec2){ view.width / 2.0 + 8 * cos (angle),
                                                             view.height / 2.0 + 8 * sin (angle) }),
                   NAN);
}

static void
zoom (guint frame)
{
  skein_map_zoom_by (skein_window_get_map (window), frame < N_FRAMES / 2 ? 0.04 : -0.04);
}

static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  const Motion *motion = data;

  if (motion->advance != NULL)
    motion->advance (frames[0]->len);
  return G_SOURCE_CONTINUE;
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  return skein_compare (*(const double *)a, *(const double *)b);
}

static double
get_percentile (GArray *times, double share)
{
  g_array_sort (times, compare_times);
  return g_array_index (times, double, (guint)(share * times->len));
}

/* Returns the median, which may be twice @empty_ms. */
static double
time_frames (Motion motion, double empty_ms)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gulong begun = g_signal_connect (clock, "before-paint", on_frame_begun, NULL),
         painted = g_signal_connect_after (clock, "after-paint", on_frame_painted, NULL);
  guint ticker = gtk_widget_add_tick_callback (GTK_WIDGET (window), on_tick, &motion, NULL);
  double median_ms;

  g_array_set_size (frames[0], 0);
  g_array_set_size (frames[1], 0);
  while (frames[0]->len < N_FRAMES)
    g_main_context_iteration (NULL, TRUE);
  gtk_widget_remove_tick_callback (GTK_WIDGET (window), ticker);
  g_signal_handler_disconnect (clock, begun);
  g_signal_handler_disconnect (clock, painted);
  median_ms = get_percentile (frames[0], 0.5);
  missed |= median_ms > MAX (FRAME_TARGET_MS, 2 * empty_ms);
  g_print (
      "%-22s median frame  %6.1f ms (processor %6.1f), 95th percentile %6.1f ms (processor %6.1f)\n",
      motion.name, median_ms, get_percentile (frames[1], 0.5), get_percentile (frames[0], 0.95),
      get_percentile (frames[1], 0.95));
  return median_ms;
}

static void
run (const char *action)
{
  g_action_group_activate_action (G_ACTION_GROUP (window), action, NULL);
}

/* It works on a copy, since it saves. */
static void
time_stalls (GFile *original)
{
  g_autoptr (GFile) copy = g_file_new_for_path (skein_ui_path ("scenario.json"));
  g_autoptr (GError) error = NULL;

  g_file_copy (original, copy, G_FILE_COPY_TARGET_DEFAULT_PERMS, NULL, NULL, NULL, &error);
  g_assert_no_error (error);
  begin_stalls ();
  skein_files_open (skein_window_get_files (window), copy);
  report_stalls ("Open");
  g_assert_cmpuint (skein_ui_scenario ()->operations->len, >, 0);
  run ("plan");
  report_stalls ("Plan");
  g_assert_cmpuint (skein_ui_scenario ()->flights->len, >, 0);
  run ("save");
  report_stalls ("Save");
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));
  skein_files_open (skein_window_get_files (window), copy);
  report_stalls ("Open with flights");
}

/* The median take-off lies in the thick of the day. */
static double
find_busy_time_s (const SkeinScenario *plan)
{
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint k = 0; k < plan->operations->len; k++)
    g_array_append_val (times, ((SkeinOperation *)plan->operations->pdata[k])->depart_s);
  return get_percentile (times, 0.5);
}

static void
bench (gconstpointer file)
{
  double empty_pan_ms, empty_zoom_ms;
  SkeinScenario *plan;

  window = skein_ui_open (NULL);
  time_stalls ((GFile *)file);
  plan = skein_scenario_ref (skein_ui_scenario ());
  skein_workspace_replace (skein_ui_workspace (), skein_scenario_new ());
  skein_ui_settle ();
  empty_pan_ms = time_frames ((Motion){ "Empty map, panning", pan }, INFINITY);
  empty_zoom_ms = time_frames ((Motion){ "Empty map, zooming", zoom }, INFINITY);
  skein_workspace_replace (skein_ui_workspace (), plan);
  skein_ui_settle ();
  time_frames ((Motion){ "Panning", pan }, empty_pan_ms);
  time_frames ((Motion){ "Zooming", zoom }, empty_zoom_ms);
  skein_workspace_set_playhead_s (skein_ui_workspace (), find_busy_time_s (skein_ui_scenario ()));
  skein_ui_settle ();
  skein_ui_screenshot ("bench-frames");
  run ("play");
  time_frames ((Motion){ "Playback" }, empty_pan_ms);
  time_frames ((Motion){ "Playback and panning", pan }, empty_pan_ms);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  g_autoptr (GFile) file = NULL;

  if (argc != 2)
    {
      g_printerr ("Usage: bench-frames SCENARIO\n");
      return 2;
    }
  file = g_file_new_for_commandline_arg (argv[1]);
  g_setenv ("GSETTINGS_SCHEMA_DIR", SKEIN_SCHEMA_FOLDER, TRUE);
  skein_ui_init (&argc, &argv);
  frames[0] = g_array_new (FALSE, FALSE, sizeof (double));
  frames[1] = g_array_new (FALSE, FALSE, sizeof (double));
  g_main_context_set_poll_func (NULL, poll_and_time);
  g_test_add_data_func ("/frames", file, bench);
  return skein_ui_run () != 0 || missed;
}
