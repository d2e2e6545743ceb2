/* Scratch files, other programs, and json-glib as an independent reader. */

#pragma once

#include "formats/document/skein-document.h"
#include "formats/import/skein-import.h"

#include <json-glib/json-glib.h>

/* Starts the test framework. Each test then has a scratch folder, which is removed at the end. */
void skein_test_init_files (int *argc, char ***argv);
/* A path in the scratch folder. It is never freed. */
const char *skein_test_path (const char *name);
/* Returns the path. */
const char *skein_test_write (const char *name, const char *text);
const char *skein_test_write_bytes (const char *name, GBytes *bytes);
char *skein_test_read (const char *name);
guint skein_test_count_files (const char *folder_name);

/* JSON is easier to read in C with ' for ". */
char *skein_test_quote (const char *text);
/* Takes JSON written in that way. */
SkeinScenario *skein_test_parse (const char *text, GError **error);
JsonNode *skein_test_read_json (const char *name);
/* Follows a path such as "zones/0/id". NULL if it leads nowhere. */
JsonNode *skein_test_at (JsonNode *node, const char *path);
double skein_test_number (JsonNode *node, const char *path);
const char *skein_test_string (JsonNode *node, const char *path);
guint skein_test_length (JsonNode *node, const char *path);

/* Runs a program in the scratch folder, and returns its exit status. @out and @err are nullable. */
int skein_test_run (const char *const *argv, char **out, char **err);
/* Skips the test if @program is not installed. */
gboolean skein_test_require (const char *program);
/* The path of a published file, below the folder that SKEIN_SAMPLES names. Without that folder it
 * skips the test and returns NULL. It is never freed. */
const char *skein_test_require_sample (const char *name);
/* Validates a scratch file against the JSON Schema at @schema_path. */
gboolean skein_test_matches_schema (const char *name, const char *schema_path);
#define SKEIN_TEST_VALIDATOR "jsonschema"

/* Imports a file by its path. @into and @options are nullable. It must succeed. */
SkeinImport *
skein_test_import (const char *path, const SkeinScenario *into, const SkeinImportOptions *options);
/* The message with which it must fail. */
char *skein_test_refuse_import (const char *path, const SkeinScenario *into);
/* The item with this id, which must be there. */
gpointer skein_test_imported (const SkeinImport *import, const char *id);
/* How many entries have a remark with this @outcome that contains @words. */
guint
skein_test_count_remarks (const SkeinImport *import, SkeinImportOutcome outcome, const char *words);

#define skein_assert_contains(text, part)                                                          \
  G_STMT_START                                                                                     \
  {                                                                                                \
    if (strstr ((text), (part)) == NULL)                                                           \
      g_assert_cmpstr ((text), ==, (part));                                                        \
  }                                                                                                \
  G_STMT_END
