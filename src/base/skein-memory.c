/* Makes malloc() keep all memory in heaps that never shrink, grows those once, and advises the
 * kernel to back them with transparent huge pages. */

#include "base/skein-memory.h"

#include <glib.h>

#if defined(__GLIBC__) && defined(__linux__) && !defined(__SANITIZE_ADDRESS__)                     \
    && !defined(__SANITIZE_THREAD__)
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

/* Address space only: no page of it is taken until it is used. A thread's heap holds 64 MiB. */
#define MAIN_RESERVE_BYTES ((gsize)1 << 30)
#define THREAD_RESERVE_BYTES ((gsize)60 << 20)
#define PAGE_BYTES ((gsize)2 << 20)

static gboolean is_preferred;

/* Grows the calling thread's heap, and marks the new part. */
static void
reserve (gsize n_bytes)
{
  char *block = g_try_malloc (n_bytes);

  if (block != NULL)
    madvise (block - (uintptr_t)block % (uintptr_t)sysconf (_SC_PAGESIZE), n_bytes, MADV_HUGEPAGE);
  g_free (block);
}

void
skein_memory_prefer_large_pages (void)
{
  /* A heap that is being debugged would fill the whole reserve with its pattern. */
  if (g_getenv ("MALLOC_PERTURB_") != NULL)
    return;
  mallopt (M_MMAP_MAX, 0);
  mallopt (M_TRIM_THRESHOLD, -1);
  mallopt (M_TOP_PAD, 8 * PAGE_BYTES);
  reserve (MAIN_RESERVE_BYTES);
  is_preferred = TRUE;
}

void
skein_memory_prepare_thread (void)
{
  if (is_preferred)
    reserve (THREAD_RESERVE_BYTES);
}
#else
void
skein_memory_prefer_large_pages (void)
{
}

void
skein_memory_prepare_thread (void)
{
}
#endif
