/* Keeps the workspace's SKEIN_FINDINGS_LINT up to date.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_LINTER (skein_linter_get_type ())
G_DECLARE_FINAL_TYPE (SkeinLinter, skein_linter, SKEIN, LINTER, GObject)
