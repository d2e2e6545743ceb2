/* What a file leaves to the planner to say: what its columns mean, and what its points are.
 * The attributes of a map's features count as columns too. */

#pragma once

#include <glib.h>

typedef enum
{
  SKEIN_ROLE_NONE,
  SKEIN_ROLE_ID,
  SKEIN_ROLE_NAME,
  SKEIN_ROLE_KIND,
  SKEIN_ROLE_FLOOR,
  SKEIN_ROLE_CEILING,
  SKEIN_ROLE_HEIGHT,
  SKEIN_ROLE_STOREYS,
  SKEIN_ROLE_RADIUS,
  /* Only tables have the rest. A place is a latitude, a longitude, and a port or both in one. */
  SKEIN_ROLE_LAT,
  SKEIN_ROLE_LON,
  SKEIN_ROLE_POSITION,
  SKEIN_ROLE_START_LAT,
  SKEIN_ROLE_START_LON,
  SKEIN_ROLE_START,
  SKEIN_ROLE_GOAL_LAT,
  SKEIN_ROLE_GOAL_LON,
  SKEIN_ROLE_GOAL,
  SKEIN_ROLE_PICKUP_LAT,
  SKEIN_ROLE_PICKUP_LON,
  SKEIN_ROLE_PICKUP,
  SKEIN_ROLE_SERVICE_LAT,
  SKEIN_ROLE_SERVICE_LON,
  SKEIN_ROLE_SERVICE,
  SKEIN_ROLE_SERVICE_DURATION,
  SKEIN_ROLE_SERVICE_HEIGHT,
  SKEIN_ROLE_STOPS,
  SKEIN_ROLE_PERMITS,
  SKEIN_ROLE_DEPART,
  SKEIN_ROLE_DATE,
  SKEIN_ROLE_TIME_ZONE,
  SKEIN_ROLE_MAX_DELAY,
  SKEIN_ROLE_AIRCRAFT,
  SKEIN_ROLE_PAYLOAD,
  SKEIN_ROLE_SPEED,
  SKEIN_ROLE_CLIMB,
  SKEIN_ROLE_ENDURANCE,
  SKEIN_ROLE_PRIORITY,
  SKEIN_N_ROLES,
} SkeinRole;

typedef struct
{
  const char *name;              /* on the command line */
  const char *title;             /* to be translated */
  const char *const *units;      /* ends with NULL; nullable */
  const char *const *references; /* the same */
} SkeinRoleInfo;

const SkeinRoleInfo *skein_role_get_info (SkeinRole role);
/* Translated, for a unit or a reference of a role. */
const char *skein_role_get_word_title (const char *word);

typedef struct
{
  SkeinRole role;
  const char *unit, *reference; /* from the role's lists; NULL leaves it to the file */
} SkeinMeaning;

/* A choice is written "COLUMN=ROLE", with ":UNIT" and ":REFERENCE" after it if need be. */
char *skein_choice_new (const char *column, SkeinMeaning meaning);
gboolean
skein_choice_parse (const char *choice, char **column, SkeinMeaning *meaning, GError **error);
/* Translated, as in "Ceiling, ft, above the ground". */
char *skein_meaning_dup_title (SkeinMeaning meaning);

typedef enum
{
  SKEIN_POINTS_AUTO,
  SKEIN_POINTS_PORTS,
  SKEIN_POINTS_OBSTACLES,
  SKEIN_POINTS_ZONES,
} SkeinPoints;

/* By SkeinPoints; ends with NULL. */
extern const char *const skein_points_names[];

typedef struct
{
  char *name;
  GPtrArray *samples;   /* its first few different values */
  SkeinMeaning meaning; /* as it was read */
  gboolean is_chosen;
  gboolean looks_like_limit;
} SkeinImportColumn;

typedef struct
{
  GPtrArray *columns; /* of SkeinImportColumn, in the file's order */
  gboolean is_table;
  gboolean has_points;   /* that could be ports, obstacles or zones */
  gboolean lacks_radius; /* some of those have none of their own */
  guint n_buildings_without_height, n_obstacles_without_height;
  guint n_operations_without_type; /* and without speeds, in a scenario that has types */
  /* Something was left out or unused that a choice of columns, or of points, could bring in. */
  gboolean wants_columns, wants_points;
} SkeinImportForm;

SkeinImportForm *skein_import_form_new (void);
void skein_import_form_free (SkeinImportForm *form);
/* Returns the column, which belongs to @form. */
SkeinImportColumn *skein_import_form_add_column (SkeinImportForm *form, const char *name);
/* Keeps @value if the column is short of samples. */
void skein_import_column_offer_sample (SkeinImportColumn *column, const char *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinImportForm, skein_import_form_free)
