/* The table of the roles that a column can have, and the text form of a choice among them. */

#include "config.h"

#include "formats/import/skein-import-form.h"

#include "base/skein-error.h"
#include "base/skein-text.h"

#include <glib/gi18n-lib.h>

#define N_SAMPLES 3

const char *const skein_points_names[] = { "auto", "ports", "obstacles", "zones", NULL };

static const char *const limit_units[] = { "m", "ft", "FL", NULL };
static const char *const height_units[] = { "m", "ft", NULL };
static const char *const lengths[] = { "m", "km", "ft", "NM", "mi", NULL };
static const char *const durations[] = { "s", "min", "h", NULL };
static const char *const times[] = { "s", "min", "h", "clock", "dmy", "mdy", NULL };
static const char *const date_orders[] = { "dmy", "mdy", NULL };
static const char *const speeds[] = { "m/s", "km/h", "kt", "mph", "ft/min", NULL };
static const char *const masses[] = { "kg", "g", "lb", NULL };
static const char *const datums[] = { "AGL", "AMSL", "WGS84", NULL };
static const char *const clocks[] = { "local", "UTC", NULL };

static const SkeinRoleInfo roles[SKEIN_N_ROLES] = {
  [SKEIN_ROLE_NONE] = { "none", N_ ("Not Used") },
  [SKEIN_ROLE_ID] = { "id", N_ ("ID") },
  [SKEIN_ROLE_NAME] = { "name", N_ ("Name") },
  [SKEIN_ROLE_KIND] = { "kind", N_ ("Kind") },
  [SKEIN_ROLE_FLOOR] = { "floor", N_ ("Floor"), limit_units, datums },
  [SKEIN_ROLE_CEILING] = { "ceiling", N_ ("Ceiling"), limit_units, datums },
  [SKEIN_ROLE_HEIGHT] = { "height", N_ ("Height"), height_units, datums },
  [SKEIN_ROLE_STOREYS] = { "storeys", N_ ("Storeys") },
  [SKEIN_ROLE_RADIUS] = { "radius", N_ ("Radius"), lengths },
  [SKEIN_ROLE_LAT] = { "lat", N_ ("Latitude") },
  [SKEIN_ROLE_LON] = { "lon", N_ ("Longitude") },
  [SKEIN_ROLE_POSITION] = { "position", N_ ("Position") },
  [SKEIN_ROLE_START_LAT] = { "start-lat", N_ ("Start Latitude") },
  [SKEIN_ROLE_START_LON] = { "start-lon", N_ ("Start Longitude") },
  [SKEIN_ROLE_START] = { "start", N_ ("Start") },
  [SKEIN_ROLE_GOAL_LAT] = { "goal-lat", N_ ("Goal Latitude") },
  [SKEIN_ROLE_GOAL_LON] = { "goal-lon", N_ ("Goal Longitude") },
  [SKEIN_ROLE_GOAL] = { "goal", N_ ("Goal") },
  [SKEIN_ROLE_PICKUP_LAT] = { "pickup-lat", N_ ("Pickup Latitude") },
  [SKEIN_ROLE_PICKUP_LON] = { "pickup-lon", N_ ("Pickup Longitude") },
  [SKEIN_ROLE_PICKUP] = { "pickup", N_ ("Pickup") },
  [SKEIN_ROLE_SERVICE_LAT] = { "service-lat", N_ ("Drop-off Latitude") },
  [SKEIN_ROLE_SERVICE_LON] = { "service-lon", N_ ("Drop-off Longitude") },
  [SKEIN_ROLE_SERVICE] = { "service", N_ ("Drop-off") },
  [SKEIN_ROLE_SERVICE_DURATION] = { "service-duration", N_ ("Hover Time"), durations },
  [SKEIN_ROLE_SERVICE_HEIGHT] = { "service-height", N_ ("Hover Height"), height_units },
  [SKEIN_ROLE_STOPS] = { "stops", N_ ("Stops") },
  [SKEIN_ROLE_PERMITS] = { "permits", N_ ("Permits") },
  [SKEIN_ROLE_DEPART] = { "depart", N_ ("Departure"), times, clocks },
  [SKEIN_ROLE_DATE] = { "date", N_ ("Date"), date_orders },
  [SKEIN_ROLE_TIME_ZONE] = { "time-zone", N_ ("Time Zone") },
  [SKEIN_ROLE_MAX_DELAY] = { "max-delay", N_ ("Longest Delay"), durations },
  [SKEIN_ROLE_AIRCRAFT] = { "aircraft", N_ ("Aircraft") },
  [SKEIN_ROLE_PAYLOAD] = { "payload", N_ ("Payload"), masses },
  [SKEIN_ROLE_SPEED] = { "speed", N_ ("Speed"), speeds },
  [SKEIN_ROLE_CLIMB] = { "climb", N_ ("Climb Rate"), speeds },
  [SKEIN_ROLE_ENDURANCE] = { "endurance", N_ ("Endurance"), durations },
  [SKEIN_ROLE_PRIORITY] = { "priority", N_ ("Priority") },
};

const SkeinRoleInfo *
skein_role_get_info (SkeinRole role)
{
  g_return_val_if_fail (role < SKEIN_N_ROLES, roles);

  return &roles[role];
}

const char *
skein_role_get_word_title (const char *word)
{
  static const char *const titles[][2] = {
    { "FL", N_ ("flight level") },           { "clock", N_ ("time of day") },
    { "dmy", N_ ("day, month, year") },      { "mdy", N_ ("month, day, year") },
    { "AGL", N_ ("above the ground") },      { "AMSL", N_ ("above sea level") },
    { "WGS84", N_ ("above the ellipsoid") }, { "local", N_ ("the scenario’s clock") },
  };

  for (guint k = 0; k < G_N_ELEMENTS (titles); k++)
    if (g_str_equal (word, titles[k][0]))
      return _ (titles[k][1]);
  return word;
}

char *
skein_meaning_dup_title (SkeinMeaning meaning)
{
  GString *title = g_string_new (_ (roles[meaning.role].title));

  if (meaning.unit != NULL)
    g_string_append_printf (title, ", %s", skein_role_get_word_title (meaning.unit));
  if (meaning.reference != NULL)
    g_string_append_printf (title, ", %s", skein_role_get_word_title (meaning.reference));
  return g_string_free (title, FALSE);
}

char *
skein_choice_new (const char *column, SkeinMeaning meaning)
{
  GString *choice = g_string_new (column);

  g_string_append_printf (choice, "=%s", roles[meaning.role].name);
  if (meaning.unit != NULL)
    g_string_append_printf (choice, ":%s", meaning.unit);
  if (meaning.reference != NULL)
    g_string_append_printf (choice, ":%s", meaning.reference);
  return g_string_free (choice, FALSE);
}

static const char *
find_word (const char *const *words, const char *word)
{
  for (; words != NULL && *words != NULL; words++)
    if (g_ascii_strcasecmp (*words, word) == 0)
      return *words;
  return NULL;
}

static gboolean
fail_role (const char *choice, GError **error)
{
  g_autoptr (GString) names = g_string_new (roles[0].name);

  for (guint role = 1; role < SKEIN_N_ROLES; role++)
    g_string_append_printf (names, ", %s", roles[role].name);
  return skein_fail (error, SKEIN_ERROR_UNSUPPORTED,
                     _ ("“%s” must be a column’s name, “=” and one of these roles: %s."), choice,
                     names->str);
}

static gboolean
fail_word (const char *word, const SkeinRoleInfo *info, GError **error)
{
  g_autoptr (GString) words = g_string_new (NULL);

  for (guint k = 0; info->units != NULL && info->units[k] != NULL; k++)
    g_string_append_printf (words, "%s%s", k > 0 ? ", " : "", info->units[k]);
  for (guint k = 0; info->references != NULL && info->references[k] != NULL; k++)
    g_string_append_printf (words, "%s%s", k > 0 ? ", " : "; ", info->references[k]);
  if (words->len == 0)
    return skein_fail (error, SKEIN_ERROR_UNSUPPORTED, _ ("The role “%s” has no unit."),
                       info->name);
  return skein_fail (
      error, SKEIN_ERROR_UNSUPPORTED,
      _ ("“%s” does not fit the role “%s”, which takes one unit and one reference of these: %s."),
      word, info->name, words->str);
}

gboolean
skein_choice_parse (const char *choice, char **column, SkeinMeaning *meaning, GError **error)
{
  const char *equals = strrchr (choice, '=');
  g_auto (GStrv) words = g_strsplit (equals != NULL ? equals + 1 : "", ":", -1);
  guint role = 0;

  while (words[0] != NULL && role < SKEIN_N_ROLES
         && g_ascii_strcasecmp (words[0], roles[role].name) != 0)
    role++;
  if (words[0] == NULL || role == SKEIN_N_ROLES)
    return fail_role (choice, error);
  *meaning = (SkeinMeaning){ .role = role };
  for (guint k = 1; words[k] != NULL; k++)
    if (meaning->unit == NULL && find_word (roles[role].units, words[k]) != NULL)
      meaning->unit = find_word (roles[role].units, words[k]);
    else if (meaning->reference == NULL && find_word (roles[role].references, words[k]) != NULL)
      meaning->reference = find_word (roles[role].references, words[k]);
    else
      return fail_word (words[k], &roles[role], error);
  *column = g_strndup (choice, equals - choice);
  return TRUE;
}

static void
free_column (gpointer data)
{
  SkeinImportColumn *column = data;

  g_free (column->name);
  g_ptr_array_unref (column->samples);
  g_free (column);
}

SkeinImportForm *
skein_import_form_new (void)
{
  SkeinImportForm *form = g_new0 (SkeinImportForm, 1);

  form->columns = g_ptr_array_new_with_free_func (free_column);
  return form;
}

void
skein_import_form_free (SkeinImportForm *form)
{
  g_ptr_array_unref (form->columns);
  g_free (form);
}

SkeinImportColumn *
skein_import_form_add_column (SkeinImportForm *form, const char *name)
{
  SkeinImportColumn *column = g_new0 (SkeinImportColumn, 1);

  column->name = skein_text_shorten (g_utf8_make_valid (name, -1));
  column->samples = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (form->columns, column);
  return column;
}

void
skein_import_column_offer_sample (SkeinImportColumn *column, const char *value)
{
  if (column->samples->len < N_SAMPLES && value != NULL && value[0] != '\0'
      && !g_ptr_array_find_with_equal_func (column->samples, value, g_str_equal, NULL))
    g_ptr_array_add (column->samples, skein_text_dup_short (value));
}
