/* The sidebar's Problems page, which any feature can add to. */

#pragma once

#include "app/skein-window.h"

#define SKEIN_TYPE_FINDING (skein_finding_get_type ())
G_DECLARE_FINAL_TYPE (SkeinFinding, skein_finding, SKEIN, FINDING, GObject)

/* Choosing one selects its item, shows its place, and moves the playhead to its time. */
struct _SkeinFinding
{
  GObject parent;
  gboolean is_error; /* or else a warning */
  char *title, *detail;
  SkeinItemKind kind;
  char *id;             /* nullable */
  SkeinLonLat position; /* NAN for none */
  double time_s;        /* NAN for none */
};

/* On any thread. It takes @detail, is named after @item, and has no place or time yet. */
SkeinFinding *skein_finding_new (gboolean is_error, const SkeinItem *item, char *detail);

void skein_findings_attach (SkeinWindow *window);
/* Lends a new store of SkeinFinding, which is listed after those made before. */
GListStore *skein_findings_add_source (SkeinWindow *window);
/* Replaces the store's content with the array's in one step. NULL empties it. */
void skein_findings_replace (GListStore *store, const GPtrArray *findings);
