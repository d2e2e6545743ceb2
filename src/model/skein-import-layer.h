/* The record of one import. Like items, layers are shared and never change. skein-layers.h has
 * what can be done with those of a scenario. */

#pragma once

#include <glib.h>

typedef struct
{
  char *id;
  char *source;    /* the name of the file */
  char *imported;  /* the day, as 2030-04-01; nullable */
  gboolean hidden; /* its items are not drawn, and bind all the same */
  gboolean locked; /* its zones and traffic cannot be edited */
  char *extra;
} SkeinImportLayer;

SkeinImportLayer *skein_import_layer_new (void);
SkeinImportLayer *skein_import_layer_copy (const SkeinImportLayer *layer);
void skein_import_layer_unref (SkeinImportLayer *layer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinImportLayer, skein_import_layer_unref)
