/* The domain of the errors with which a reader asks for more options. */

#include "formats/import/skein-import-types.h"

GQuark
skein_import_error_quark (void)
{
  return g_quark_from_static_string ("skein-import-error");
}
