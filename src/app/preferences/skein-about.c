/* The About window, with the credits that the map's data ask for. */

#include "config.h"

#include "app/preferences/skein-about.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

void
skein_about_show (GtkWindow *parent)
{
  g_return_if_fail (GTK_IS_WINDOW (parent));

  AdwAboutWindow *about = g_object_new (
      ADW_TYPE_ABOUT_WINDOW, "transient-for", parent, "destroy-with-parent", TRUE,
      "application-name", "Skein", "application-icon", SKEIN_APP_ID, "version", SKEIN_VERSION,
      "license-type", GTK_LICENSE_GPL_3_0, "comments",
      _ ("Plans conflict-free routes for fleets of drones.\n\nAfter K. Burwell, <i>Multi-Agent Pathfinding for Unmanned Aerial Vehicles</i> (master’s thesis, UPC and NII)."),
      NULL);

  adw_about_window_add_legal_section (
      about, _ ("Built-In Map"), NULL, GTK_LICENSE_CUSTOM,
      _ ("Made with Natural Earth, which is in the public domain."));
  adw_about_window_add_legal_section (
      about, _ ("Street Map and Place Search"), _ ("© OpenStreetMap contributors"),
      GTK_LICENSE_CUSTOM,
      _ ("Available under the <a href='https://www.openstreetmap.org/copyright'>Open Database License</a>."));
  gtk_window_present (GTK_WINDOW (about));
}
