/* ZIP archives in memory, KMZ among them. */

#pragma once

#include <gio/gio.h>

#define SKEIN_MAX_ZIP_MEMBERS 5000

typedef struct
{
  char *name; /* UTF-8, with / between folders */
  GBytes *contents;
} SkeinZipMember;

typedef gboolean (*SkeinZipFilter) (const char *name);

gboolean skein_is_zip (const void *data, gsize size);

/* Every file of the archive, as an array of SkeinZipMember that owns them. Only those that
 * @is_wanted are unpacked; the others have no contents. It refuses an archive that would unpack to
 * far more than its size. Errors are sentences that do not name the archive. */
GArray *skein_zip_read (GBytes *archive,
                        SkeinZipFilter is_wanted,
                        GCancellable *cancellable,
                        GError **error);

/* Deflates the members, in this order. The same members always give the same bytes. */
GBytes *skein_zip_write (const SkeinZipMember *members, guint n_members, GError **error);
