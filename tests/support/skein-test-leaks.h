/* LeakSanitizer's calls, which do nothing in a build without it. They are for the leaks of a test's
 * own server: SoupServer 3.2 leaks its address and the sockets that it accepts. */

#pragma once

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#else
#define __lsan_disable()
#define __lsan_enable()
#define __lsan_ignore_object(object)
#endif
