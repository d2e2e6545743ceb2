/* Makes operations of the rows of a table. */

#pragma once

#include "formats/import/skein-import-departures.h"

typedef struct
{
  SkeinTimeStyle times;
  GHashTable *port_ids; /* by id, and by name without case; NULL for a name that two share */
} SkeinOperationReader;

gboolean skein_table_holds_operations (const SkeinTable *table);
void skein_operation_reader_init (SkeinOperationReader *reader,
                                  SkeinImportContext *context,
                                  const SkeinTable *table);
void skein_operation_reader_clear (SkeinOperationReader *reader);
SkeinOperation *skein_operation_reader_read (const SkeinOperationReader *reader,
                                             const SkeinRow *row);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinOperationReader, skein_operation_reader_clear)
