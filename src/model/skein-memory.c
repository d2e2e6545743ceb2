#include "model/skein-memory.h"

#include <glib.h>

#if defined(__GLIBC__) && defined(__linux__) && !defined(__SANITIZE_ADDRESS__)                     \
    && !defined(__SANITIZE_THREAD__)
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>

/* Address space only: no page of it is taken until it is used. */
#define RESERVE_BYTES ((gsize)1 << 30)
#define PAGE_BYTES ((gsize)2 << 20)

void
skein_memory_prefer_large_pages (void)
{
  char *reserve;

  /* A heap that is being debugged would fill the whole reserve with its pattern. */
  if (g_getenv ("MALLOC_PERTURB_") != NULL)
    return;
  mallopt (M_MMAP_MAX, 0);
  mallopt (M_TRIM_THRESHOLD, -1);
  mallopt (M_TOP_PAD, 8 * PAGE_BYTES);
  reserve = g_try_malloc (RESERVE_BYTES);
  if (reserve != NULL)
    madvise (reserve + (PAGE_BYTES - (uintptr_t)reserve % PAGE_BYTES),
             RESERVE_BYTES - 2 * PAGE_BYTES, MADV_HUGEPAGE);
  g_free (reserve);
}
#else
void
skein_memory_prefer_large_pages (void)
{
}
#endif
