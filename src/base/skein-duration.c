/* From an hour on, seconds are left out. */

#include "config.h"

#include "base/skein-duration.h"

#include <glib/gi18n-lib.h>
#include <math.h>

char *
skein_show_duration (double duration_s)
{
  const char *sign = duration_s <= -0.5 ? "−" : "";
  double seconds = round (fabs (duration_s)), minutes = round (seconds / 60);

  /* Translators: in these, %s is a minus sign or nothing. */
  if (seconds < 60)
    return g_strdup_printf (_ ("%s%.0f s"), sign, seconds);
  if (seconds >= 3600)
    return g_strdup_printf (_ ("%s%.0f h %.0f min"), sign, floor (minutes / 60),
                            fmod (minutes, 60));
  if (fmod (seconds, 60) == 0)
    return g_strdup_printf (_ ("%s%.0f min"), sign, minutes);
  return g_strdup_printf (_ ("%s%.0f min %.0f s"), sign, floor (seconds / 60), fmod (seconds, 60));
}
