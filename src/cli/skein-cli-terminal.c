/* What every command shares with the terminal: the locale, interrupts, progress and output. */

#include "config.h"

#include "cli/skein-cli.h"

#include "base/skein-installation.h"

#include <glib/gi18n-lib.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_DELAY_US (400 * G_TIME_SPAN_MILLISECOND)
#define PROGRESS_PERIOD_US (100 * G_TIME_SPAN_MILLISECOND)
#define INTERRUPT_GRACE_US (3 * G_TIME_SPAN_SECOND)

static GCancellable *cancellable;
static sigset_t interrupts;
static int caught_signal;
static gboolean stdout_is_taken, progress_is_shown;
static gint64 next_progress_us;

static void
erase_progress (void)
{
  if (g_atomic_int_exchange (&progress_is_shown, FALSE))
    g_printerr ("\r\033[K");
}

void
skein_cli_heed_interrupt (void)
{
  int number = g_atomic_int_get (&caught_signal);

  if (number == 0)
    return;
  skein_cli_warn ("skein-cli: %s", _ ("interrupted"));
  /* Dying by the signal itself lets a shell's loop stop too. */
  signal (number, SIG_DFL);
  pthread_sigmask (SIG_UNBLOCK, &interrupts, NULL);
  raise (number);
}

static gpointer
await_interrupt (gpointer unused)
{
  int number;

  if (sigwait (&interrupts, &number) != 0)
    return NULL;
  g_atomic_int_set (&caught_signal, number);
  g_cancellable_cancel (cancellable);
  /* The command now tidies up and ends, unless it is stuck, say, reading a pipe. */
  g_usleep (INTERRUPT_GRACE_US);
  skein_cli_heed_interrupt ();
  return NULL;
}

static void
watch_signals (void)
{
  struct sigaction hangup;

  sigemptyset (&interrupts);
  sigaddset (&interrupts, SIGINT);
  sigaddset (&interrupts, SIGTERM);
  if (sigaction (SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
    sigaddset (&interrupts, SIGHUP);
  pthread_sigmask (SIG_BLOCK, &interrupts, NULL);
  /* A limit on file size then fails the write, which cleans up after itself. */
  signal (SIGXFSZ, SIG_IGN);
  g_thread_unref (g_thread_new ("interrupts", await_interrupt, NULL));
}

void
skein_cli_start (void)
{
  setlocale (LC_ALL, "");
  /* In the bare C locale GLib would print every name beyond ASCII as question marks. */
  if (g_str_equal (nl_langinfo (CODESET), "ANSI_X3.4-1968"))
    setlocale (LC_CTYPE, "C.UTF-8");
  skein_installation_use ();
  /* Only local files are opened, so looking for GVfs would be wasted time. */
  g_setenv ("GIO_USE_VFS", "local", FALSE);

  cancellable = g_cancellable_new ();
  watch_signals ();
  next_progress_us = isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0
                         ? g_get_monotonic_time () + PROGRESS_DELAY_US
                         : G_MAXINT64;
}

SkeinExit
skein_cli_finish (SkeinExit status)
{
  if (fflush (stdout) == 0 && !ferror (stdout))
    return status;
  skein_cli_warn ("skein-cli: %s", _ ("cannot write to standard output"));
  return SKEIN_EXIT_FAILED;
}

GCancellable *
skein_cli_get_cancellable (void)
{
  return cancellable;
}

void
skein_cli_keep_stdout_free (void)
{
  stdout_is_taken = TRUE;
}

G_GNUC_PRINTF (2, 0)
static void
print_line (gboolean to_stderr, const char *format, va_list arguments)
{
  g_autofree char *raw = g_strdup_vprintf (format, arguments);
  g_autofree char *valid = g_utf8_make_valid (raw, -1);
  g_autoptr (GString) line = g_string_new (NULL);

  for (const char *c = valid; *c != '\0'; c = g_utf8_next_char (c))
    g_string_append_unichar (line,
                             g_unichar_iscntrl (g_utf8_get_char (c)) ? ' ' : g_utf8_get_char (c));
  erase_progress ();
  (to_stderr ? g_printerr : g_print) ("%s\n", line->str);
}

void
skein_cli_say (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  print_line (stdout_is_taken, format, arguments);
  va_end (arguments);
}

void
skein_cli_warn (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  print_line (TRUE, format, arguments);
  va_end (arguments);
}

void
skein_cli_print_json (SkeinJsonWriter *writer)
{
  g_autoptr (GBytes) text = skein_json_writer_finish (writer);

  erase_progress ();
  fwrite (g_bytes_get_data (text, NULL), 1, g_bytes_get_size (text),
          stdout_is_taken ? stderr : stdout);
}

void
skein_cli_show_progress (const char *label, double fraction)
{
  gint64 now_us = g_get_monotonic_time ();

  if (now_us < next_progress_us)
    return;
  next_progress_us = now_us + PROGRESS_PERIOD_US;
  g_atomic_int_set (&progress_is_shown, TRUE);
  g_printerr ("\r%3.0f %% %s\033[K", 100 * skein_clamp (fraction, 0, 1), label);
}

void
skein_cli_show_solver_progress (const SkeinProgress *progress, gpointer unused)
{
  g_autofree char *label = NULL;

  if (g_get_monotonic_time () < next_progress_us)
    return;
  if (progress->stage == SKEIN_STAGE_IMPROVING)
    label = g_strdup_printf (_ ("Improving; the cost is %.1f s"), progress->cost_s);
  else if (progress->stage == SKEIN_STAGE_CHECKING)
    label = g_strdup (_ ("Checking"));
  else if (progress->n_total > 0)
    label = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Planning; %u of %u flight",
                                          "Planning; %u of %u flights", progress->n_total),
                             progress->n_done, progress->n_total);
  else
    label = g_strdup (_ ("Planning"));
  skein_cli_show_progress (label, progress->fraction);
}
