/* Looks heights up in PROJ's EGM96 grid, with a context of its own that never uses the network. */

#include "config.h"

#include "geo/skein-geoid.h"

#include "base/skein-error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <proj.h>

struct _SkeinGeoid
{
  PJ_CONTEXT *context;
  PJ *shift;
};

SkeinGeoid *
skein_geoid_new (GError **error)
{
  /* The grid is named outright: asked to convert between the two references, PROJ would quietly
   * add nothing when it is missing. */
  static const char *const definitions[] = {
    "+proj=vgridshift +grids=egm96_15.gtx +multiplier=1",
    "+proj=vgridshift +grids=us_nga_egm96_15.tif +multiplier=1",
  };
  g_autoptr (SkeinGeoid) geoid = g_new0 (SkeinGeoid, 1);

  geoid->context = proj_context_create ();
  proj_log_level (geoid->context, PJ_LOG_NONE);
  proj_context_set_enable_network (geoid->context, FALSE);
  for (guint k = 0; k < G_N_ELEMENTS (definitions) && geoid->shift == NULL; k++)
    geoid->shift = proj_create (geoid->context, definitions[k]);
  if (geoid->shift != NULL && isfinite (skein_geoid_height_m (geoid, (SkeinLonLat){ 0, 0 })))
    return g_steal_pointer (&geoid);
  skein_fail (
      error, SKEIN_ERROR_FAILED,
      _ ("Heights above the ellipsoid need the EGM96 geoid grid, egm96_15.gtx, which PROJ cannot find. On Debian it is in the package proj-data."));
  return NULL;
}

void
skein_geoid_free (SkeinGeoid *geoid)
{
  proj_destroy (geoid->shift);
  proj_context_destroy (geoid->context);
  g_free (geoid);
}

double
skein_geoid_height_m (SkeinGeoid *geoid, SkeinLonLat position)
{
  PJ_COORD place =
      proj_coord (proj_torad (skein_lon_wrap (position.lon)), proj_torad (position.lat), 0, 0);

  g_return_val_if_fail (geoid != NULL, NAN);

  return proj_trans (geoid->shift, PJ_FWD, place).xyz.z;
}
