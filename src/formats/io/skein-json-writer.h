/* Writes JSON straight into a string. Each @name is a member's, or NULL for a list's element. */

#pragma once

#include "geo/skein-geodesy.h"

#define SKEIN_NUMBER_SIZE G_ASCII_DTOSTR_BUF_SIZE

/* The fewest digits that read back as exactly @value, in any locale. Returns @buffer. */
const char *skein_number_format (char buffer[SKEIN_NUMBER_SIZE], double value);
void skein_number_append (GString *text, double value);
/* To @decimals places, of at most 9. */
double skein_number_round (double value, guint decimals);

typedef struct _SkeinJsonWriter SkeinJsonWriter;

typedef enum
{
  SKEIN_JSON_INLINE,
  SKEIN_JSON_LINES, /* each member or element on a line of its own */
} SkeinJsonLayout;

SkeinJsonWriter *skein_json_writer_new (void);
/* Closes what is still open, and frees @writer. */
GBytes *skein_json_writer_finish (SkeinJsonWriter *writer);

void skein_json_begin_object (SkeinJsonWriter *writer, const char *name, SkeinJsonLayout layout);
void skein_json_begin_array (SkeinJsonWriter *writer, const char *name, SkeinJsonLayout layout);
/* Closes the innermost object or list. */
void skein_json_end (SkeinJsonWriter *writer);
/* Puts the next value of an inline list on a new line. */
void skein_json_break_line (SkeinJsonWriter *writer);

/* Writes nothing for NULL. */
void skein_json_put_string (SkeinJsonWriter *writer, const char *name, const char *text);
void skein_json_put_strings (SkeinJsonWriter *writer,
                             const char *name,
                             const char *const *texts,
                             guint count);
/* Writes null for what is not finite. */
void skein_json_put_number (SkeinJsonWriter *writer, const char *name, double value);
void skein_json_put_numbers (SkeinJsonWriter *writer,
                             const char *name,
                             const double *values,
                             guint count);
void skein_json_put_position (SkeinJsonWriter *writer, const char *name, SkeinLonLat position);
void skein_json_put_boolean (SkeinJsonWriter *writer, const char *name, gboolean value);
/* @raw is JSON already: a value, or members if there is no @name. Writes nothing for NULL. */
void skein_json_put_raw (SkeinJsonWriter *writer, const char *name, const char *raw);
