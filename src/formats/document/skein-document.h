/* Skein's own JSON files: the document and the event. See docs/reference/file-format.md.
 * All of these block; the window calls them from a worker thread. */

#pragma once

#include "model/skein-scenario.h"

#include <gio/gio.h>

/* Errors name @source_name, the line and column, the member and the cause. */
SkeinScenario *skein_document_parse (GBytes *bytes, const char *source_name, GError **error);
/* As version 1, unless the scenario needs more. */
GBytes *skein_document_serialize (const SkeinScenario *scenario);
/* What the user must be told on saving: that unknown members are renamed, because the format now
 * gives their names a meaning. NULL if none is. */
char *skein_document_dup_renaming_note (const SkeinScenario *scenario);

SkeinScenario *skein_document_load (GFile *file, GCancellable *cancellable, GError **error);
/* Atomic: on failure or cancellation the old file is as it was, and no new one is left. */
gboolean skein_document_save (const SkeinScenario *scenario,
                              GFile *file,
                              GCancellable *cancellable,
                              GError **error);

SkeinEvent *skein_event_parse (GBytes *bytes, const char *source_name, GError **error);
GBytes *skein_event_serialize (const SkeinEvent *event);
/* @warning is nullable. It is set if members were not read, such as a misspelt "emergencies". */
SkeinEvent *
skein_event_load (GFile *file, char **warning, GCancellable *cancellable, GError **error);
