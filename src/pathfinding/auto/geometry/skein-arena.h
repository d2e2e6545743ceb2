/* Scratch memory for one search, all given back at once. */

#pragma once

#include <glib.h>

typedef struct
{
  GPtrArray *full; /* blocks that were outgrown */
  char *block;
  gsize used, size;
} SkeinArena;

/* A zeroed arena is ready for use. */
gpointer skein_arena_alloc (SkeinArena *arena, gsize n_bytes);
gpointer skein_arena_dup (SkeinArena *arena, gconstpointer source, gsize n_bytes);
/* A larger piece that begins with the first @n_used bytes of @old, which is nullable. */
gpointer skein_arena_grow (SkeinArena *arena, gconstpointer old, gsize n_used, gsize n_bytes);
void skein_arena_reset (SkeinArena *arena);
void skein_arena_clear (SkeinArena *arena);

#define skein_arena_new(arena, type, count)                                                        \
  ((type *)skein_arena_alloc ((arena), sizeof (type) * (count)))
