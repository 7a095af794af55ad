// Turns hot code into the host's. Where there is no translator for the host, the interpreter runs everything.
#pragma once

#include "block.h"

#if defined(__x86_64__) && defined(__linux__)
#define MOTEWRIGHT_TRANSLATES 1

// A block's usual path is kept apart from the rest, so that the host's caches hold more blocks.
struct BlockCode {
  std::vector<uint8_t> bytes;
  // The first so many, which start with a handler.
  uint32_t hotBytes;
};

// Its two parts must be copied to these places in the cache's pages.
BlockCode translate(const Core& core, const Block& block, uint32_t hotPlace, uint32_t coldPlace);

// The result is a ReflexRunner, and runs wherever it is copied to.
std::vector<uint8_t> translateReflexes(const Machine& machine);
#endif
