/* A finding is an object only so that list models can hold it. */

#include "config.h"

#include "app/document/skein-finding.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE (SkeinFinding, skein_finding, G_TYPE_OBJECT)

static void
skein_finding_finalize (GObject *object)
{
  SkeinFinding *self = SKEIN_FINDING (object);

  g_free (self->title);
  g_free (self->detail);
  g_free (self->id);
  g_clear_pointer (&self->rejection, skein_flight_unref);
  G_OBJECT_CLASS (skein_finding_parent_class)->finalize (object);
}

static void
skein_finding_class_init (SkeinFindingClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_finding_finalize;
}

static void
skein_finding_init (SkeinFinding *self)
{
  self->position = (SkeinLonLat){ NAN, NAN };
  self->time_s = NAN;
}

SkeinFinding *
skein_finding_new (gboolean is_error, const SkeinItem *item, char *detail)
{
  SkeinFinding *self = g_object_new (SKEIN_TYPE_FINDING, NULL);

  self->is_error = is_error;
  self->title = g_strdup (item != NULL ? skein_item_get_title (item) : _ ("Scenario"));
  self->detail = detail;
  if (item != NULL)
    {
      self->kind = item->kind;
      self->id = g_strdup (item->id);
    }
  return self;
}
