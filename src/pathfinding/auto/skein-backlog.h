/* Where the queues at busy places have got to. Without it, each drone in a long queue would try
 * every taken moment from its own departure on. */

#pragma once

#include "pathfinding/auto/skein-search.h"

typedef struct _SkeinBacklog SkeinBacklog;

SkeinBacklog *skein_backlog_new (void);
void skein_backlog_free (SkeinBacklog *backlog);

/* Notes a task that a crowd held up, and the route that it got, if any. */
void skein_backlog_note (SkeinBacklog *backlog, const SkeinTask *task, const SkeinRoute *route);

/* The ends of the queues at the task's start and goal, as far as they began before it. */
SkeinQueueEnds skein_backlog_get_ends (const SkeinBacklog *backlog, const SkeinTask *task);

/* Whether so many like it have just been turned away from its start or goal that moving others
 * to make room is not worth trying. */
gboolean skein_backlog_is_full (const SkeinBacklog *backlog, const SkeinTask *task);
