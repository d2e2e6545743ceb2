/* A team of threads for loops whose turns do not depend on each other. */

#pragma once

#include <glib.h>

typedef struct _SkeinTeam SkeinTeam;

/* @worker is below the team's size, and no two calls that run at once share it. */
typedef void (*SkeinTeamFunc) (guint item, guint worker, gpointer data);

/* @n_threads counts the caller's; 0 is one for each core. Threads start on first use. */
SkeinTeam *skein_team_new (guint n_threads);
void skein_team_free (SkeinTeam *team);
guint skein_team_get_size (const SkeinTeam *team);

/* Calls @func for each item below @n_items, and returns when all are done. Calls do not nest.
 * With no @team the caller does it all. */
void skein_team_run (SkeinTeam *team, guint n_items, SkeinTeamFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinTeam, skein_team_free)
