/* libFuzzer's entry points. SKEIN_FUZZ_TARGET names the target. */

#include "fuzz-targets.h"

#include <stdint.h>

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

const char *__lsan_default_suppressions (void);

/* GEOS leaks when it recovers from an exception, and only its C++ library shows in the trace. */
const char *
__lsan_default_suppressions (void)
{
  return "leak:libstdc++";
}

static const FuzzTarget *target = fuzz_targets;

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  while (target->name != NULL && g_strcmp0 (target->name, g_getenv ("SKEIN_FUZZ_TARGET")) != 0)
    target++;
  if (target->name == NULL)
    g_error ("SKEIN_FUZZ_TARGET must name a folder of tests/fuzz/inputs");
  g_log_set_always_fatal (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  return 0;
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new_static (data, size);

  target->run (input, target->detail);
  return 0;
}
