/* Tunes glibc's allocator for large plans. Elsewhere, and under a sanitizer, it does nothing. */

#pragma once

/* Asks for the heap to be backed by large pages, where the system grants them on request. A large
 * plan otherwise spends a fifth of its time in page faults, which threads cannot share. It
 * changes the allocator for the whole process, so only a short-lived program should call it. */
void skein_memory_prefer_large_pages (void);

/* Does the same for the heap of the calling thread, if the program has asked for it. */
void skein_memory_prepare_thread (void);
