/* The question that comes before a plan with events is planned afresh. */

#include "config.h"

#include "app/planning/skein-events-question.h"

#include "model/skein-rota.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

/* Only the record of events grounds a drone. */
static void
warn_of_grounded_drones (AdwMessageDialog *dialog, const SkeinScenario *scenario)
{
  g_autoptr (GArray) rotas = skein_rotas_new (scenario);
  g_autofree char *body = g_strdup (adw_message_dialog_get_body (dialog));

  for (guint k = 0; k < rotas->len; k++)
    if (g_array_index (rotas, SkeinRota, k).grounded_by != NULL)
      {
        adw_message_dialog_format_body (
            dialog, "%s\n\n%s", body,
            _ ("Drones that had an emergency will no longer be grounded. Remove those that cannot fly."));
        return;
      }
}

void
skein_ask_to_drop_events (GtkWindow *parent,
                          const SkeinScenario *scenario,
                          GCallback agreed,
                          gpointer owner)
{
  g_return_if_fail (scenario != NULL);
  g_return_if_fail (G_IS_OBJECT (owner));

  guint n = scenario->events->len;
  AdwMessageDialog *dialog;

  if (n == 0)
    {
      ((void (*) (gpointer))agreed) (owner);
      return;
    }
  dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      parent, g_dngettext (GETTEXT_PACKAGE, "Drop the Event?", "Drop the Events?", n), NULL));
  adw_message_dialog_format_body (
      dialog,
      g_dngettext (
          GETTEXT_PACKAGE,
          "This plan was rerouted for %u event. Planning erases its record, and takes no flight to be under way. The zones, traffic and operations that it brought stay.",
          "This plan was rerouted for %u events. Planning erases their record, and takes no flight to be under way. The zones, traffic and operations that they brought stay.",
          n),
      n);
  warn_of_grounded_drones (dialog, scenario);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "drop", _ ("_Drop and Plan"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "drop", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response::drop", agreed, owner, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}
