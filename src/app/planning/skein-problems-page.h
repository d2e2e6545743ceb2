/* The sidebar's Problems page.
 *
 * Properties to bind to: "n-findings" and "has-findings".
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_PROBLEMS_PAGE (skein_problems_page_get_type ())
G_DECLARE_FINAL_TYPE (SkeinProblemsPage, skein_problems_page, SKEIN, PROBLEMS_PAGE, AdwBin)

/* Lends its actions: show-problems. */
GActionMap *skein_problems_page_get_actions (SkeinProblemsPage *self);
