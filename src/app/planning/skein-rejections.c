/* A flight that the search gave up on may well be possible, so it is never called rejected: it is
 * undecided. */

#include "config.h"

#include "app/planning/skein-rejections.h"

#include <glib/gi18n-lib.h>

guint
skein_rejections_count_undecided (const SkeinScenario *plan)
{
  g_return_val_if_fail (plan != NULL, 0);

  guint n = 0;

  for (guint k = 0; k < plan->flights->len; k++)
    if (skein_flight_was_given_up (plan->flights->pdata[k]))
      n++;
  return n;
}

char *
skein_rejections_dup_headline (const SkeinScenario *plan)
{
  g_return_val_if_fail (plan != NULL, NULL);

  guint n_undecided = skein_rejections_count_undecided (plan);
  guint n_rejected = skein_scenario_count_rejected (plan) - n_undecided;
  g_autofree char *rejected = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u Rejected", "%u Rejected", n_rejected), n_rejected);
  /* Translators: operations for which the search gave up, without showing them impossible. */
  g_autofree char *undecided = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u Undecided", "%u Undecided", n_undecided), n_undecided);

  if (n_undecided == 0)
    return g_steal_pointer (&rejected);
  if (n_rejected == 0)
    return g_steal_pointer (&undecided);
  return g_strjoin (" · ", rejected, undecided, NULL);
}

char *
skein_rejections_dup_reason (const SkeinFlight *flight)
{
  g_return_val_if_fail (flight != NULL, NULL);

  if (skein_flight_was_given_up (flight))
    return g_strdup_printf (_ ("Undecided, so it may yet be possible: %s"), flight->rejected);
  return g_strdup_printf (_ ("Rejected: %s"), flight->rejected);
}
