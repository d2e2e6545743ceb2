/* One row of the Problems page: a mistake in the scenario, a conflict or a rejected operation. */

#pragma once

#include "model/skein-flight.h"

#include <gio/gio.h>

#define SKEIN_TYPE_FINDING (skein_finding_get_type ())
G_DECLARE_FINAL_TYPE (SkeinFinding, skein_finding, SKEIN, FINDING, GObject)

/* Choosing one selects its item, shows its place, and moves the playhead to its time. */
struct _SkeinFinding
{
  GObject parent_instance;
  gboolean is_error; /* or else a warning */
  char *title, *detail;
  SkeinItemKind kind;
  char *id;               /* nullable */
  SkeinLonLat position;   /* NAN for none */
  double time_s;          /* NAN for none */
  SkeinFlight *rejection; /* the flight, if that is what it tells of; nullable */
};

/* On any thread. It takes @detail, is named after @item, and has no place or time yet. */
SkeinFinding *skein_finding_new (gboolean is_error, const SkeinItem *item, char *detail);
