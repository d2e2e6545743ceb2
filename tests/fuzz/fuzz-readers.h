#pragma once

#include <stddef.h>
#include <stdint.h>

/* Gives the bytes to every reader of users' files and text. What a reader accepts must make a
 * document that can be saved, opened again and checked. The name is libFuzzer's. */
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);
