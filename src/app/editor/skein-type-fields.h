/* Each member of an aircraft type as text that the user can edit. It knows no widget. */

#pragma once

#include "app/editor/skein-typing.h"

typedef enum
{
  SKEIN_TYPE_SECTION_GENERAL,
  SKEIN_TYPE_SECTION_BUFFER,
  SKEIN_TYPE_SECTION_SPEEDS,
  SKEIN_TYPE_SECTION_MOTION,
  SKEIN_TYPE_SECTION_BATTERY,
  SKEIN_TYPE_SECTION_RECORD,
} SkeinTypeSection;

#define SKEIN_N_TYPE_SECTIONS 6

typedef struct _SkeinTypeField SkeinTypeField;

/* Its texts are untranslated. */
struct _SkeinTypeField
{
  SkeinTypeSection section;
  const char *label;
  const char *help;  /* nullable */
  const char *blank; /* what empty text means; NULL if it is not allowed */
  char *(*get) (const SkeinTypeField *field, const SkeinAircraft *type);
  gboolean (*set) (const SkeinTypeField *field,
                   SkeinAircraft *type,
                   const char *text,
                   GError **error);
  gboolean (*applies) (const SkeinAircraft *type); /* nullable */
  /* For a field that allows only these: its choices in turn, and then NULL. */
  const char *(*get_choice) (guint index);

  gsize offset;
  SkeinUnit unit;
  const char *symbol; /* of a unit that is never converted; nullable */
  double min, max, blank_value;
};

/* Returns a new array of SkeinTypeField. */
GArray *skein_type_fields_new (void);

const char *skein_type_field_get_symbol (const SkeinTypeField *field);
/* Returns a copy of @scenario in which the field of its type at @index says @text. Errors are
 * sentences to show beside the field. */
SkeinScenario *skein_type_field_edit (const SkeinTypeField *field,
                                      const SkeinScenario *scenario,
                                      guint index,
                                      const char *text,
                                      GError **error);
