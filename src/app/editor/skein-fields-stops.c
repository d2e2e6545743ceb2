/* The getters and setters of the fields of one stop in an operation's list. */

#include "app/editor/skein-fields-private.h"

#include "app/editor/skein-points.h"

/* The point that is being edited may be the start or the goal; the stop beside it then stands in.
 */
static guint
get_index (const SkeinTarget *target)
{
  return CLAMP (target->point, 1, skein_operation_count_stops (target->object)) - 1;
}

SkeinStop *
skein_field_locate_stop (const SkeinTarget *target)
{
  return skein_operation_edit_stop (target->object, get_index (target));
}

static char *
type_out (const SkeinTarget *target, double value)
{
  return isnan (value) ? g_strdup ("") : skein_type_out_number (value, target->field->unit);
}

/* Empty text is NAN. */
static gboolean
read_number (const SkeinTarget *target, const char *text, double *value, GError **error)
{
  *value = NAN;
  return text[0] == '\0'
         || skein_typed_number (text, target->field->unit, target->field->min, target->field->max,
                                value, error);
}

char *
skein_field_get_stop (const SkeinTarget *target)
{
  return skein_type_out_position (skein_field_locate_stop (target)->position);
}

gboolean
skein_field_set_stop (const SkeinTarget *target, const char *text, GError **error)
{
  return skein_typed_position (text, &skein_field_locate_stop (target)->position, error);
}

char *
skein_field_get_stop_duration (const SkeinTarget *target)
{
  const SkeinStop *stop = skein_field_locate_stop (target);

  return type_out (target, stop->is_via ? NAN : stop->duration_s);
}

gboolean
skein_field_set_stop_duration (const SkeinTarget *target, const char *text, GError **error)
{
  guint n_stops;
  const SkeinStop *former = skein_operation_get_stops (target->object, &n_stops);
  g_autofree SkeinStop *stops = g_memdup2 (former, n_stops * sizeof *former);
  SkeinStop *stop = &stops[get_index (target)];
  double duration_s;

  if (!read_number (target, text, &duration_s, error))
    return FALSE;
  stop->is_via = isnan (duration_s);
  stop->duration_s = stop->is_via ? 0 : duration_s;
  if (stop->is_via)
    stop->height_m = NAN;
  skein_operation_set_stops (target->object, stops, n_stops);
  return TRUE;
}

char *
skein_field_get_stop_height (const SkeinTarget *target)
{
  return type_out (target, skein_field_locate_stop (target)->height_m);
}

gboolean
skein_field_set_stop_height (const SkeinTarget *target, const char *text, GError **error)
{
  return read_number (target, text, &skein_field_locate_stop (target)->height_m, error);
}
