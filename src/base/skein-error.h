/* The error domain of all that a user or a file can cause. Messages are translated and ready to
 * show. A caller's own mistake is caught by g_return_if_fail() instead. */

#pragma once

#include <glib.h>

#define SKEIN_ERROR (skein_error_quark ())

typedef enum
{
  SKEIN_ERROR_INVALID,     /* input that is malformed or contradicts itself */
  SKEIN_ERROR_LIMIT,       /* input beyond a limit in skein-limits.h */
  SKEIN_ERROR_UNSUPPORTED, /* a request that cannot be met, such as options that do not combine */
  SKEIN_ERROR_FAILED,
} SkeinError;

GQuark skein_error_quark (void);

/* Sets @error and returns FALSE, so that a failure is one statement. */
gboolean skein_fail (GError **error, SkeinError code, const char *format, ...) G_GNUC_PRINTF (3, 4);
