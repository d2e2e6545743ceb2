/* The error domain, and the one way to raise an error in it. */

#include "base/skein-error.h"

GQuark
skein_error_quark (void)
{
  return g_quark_from_static_string ("skein-error");
}

gboolean
skein_fail (GError **error, SkeinError code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (SKEIN_ERROR, code, format, arguments));
  va_end (arguments);
  return FALSE;
}
