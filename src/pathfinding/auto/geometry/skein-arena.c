/* Hands out one block from its start. A block that is outgrown stays until the next reset. */

#include "pathfinding/auto/geometry/skein-arena.h"

#include <string.h>

gpointer
skein_arena_alloc (SkeinArena *arena, gsize n_bytes)
{
  gsize aligned = (n_bytes + 15) & ~(gsize)15;

  if (arena->block == NULL || arena->used + aligned > arena->size)
    {
      if (arena->full == NULL)
        arena->full = g_ptr_array_new_with_free_func (g_free);
      g_ptr_array_add (arena->full, arena->block);
      arena->size = 2 * arena->size + aligned + 32768;
      arena->block = g_malloc (arena->size);
      arena->used = 0;
    }
  arena->used += aligned;
  return arena->block + arena->used - aligned;
}

gpointer
skein_arena_dup (SkeinArena *arena, gconstpointer source, gsize n_bytes)
{
  return memcpy (skein_arena_alloc (arena, n_bytes), source, n_bytes);
}

gpointer
skein_arena_grow (SkeinArena *arena, gconstpointer old, gsize n_used, gsize n_bytes)
{
  gpointer larger = skein_arena_alloc (arena, n_bytes);

  if (n_used > 0)
    memcpy (larger, old, n_used);
  return larger;
}

void
skein_arena_reset (SkeinArena *arena)
{
  g_clear_pointer (&arena->full, g_ptr_array_unref);
  arena->used = 0;
}

void
skein_arena_clear (SkeinArena *arena)
{
  skein_arena_reset (arena);
  g_clear_pointer (&arena->block, g_free);
  arena->size = 0;
}
