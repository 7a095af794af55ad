// Turns hot code into the host's. Where there is no translator for the host, the interpreter runs everything.
#pragma once

#include "block.h"

struct BlockEnd {
  int64_t cycles;
  // Whether the instruction at PC is counted and may start, and only the interpreter can run it.
  bool isHandedOver;
};

#if defined(__x86_64__) && defined(__linux__)
#define MOTEWRIGHT_TRANSLATES 1
#include "x64/translator.h"
using x64::Translator;
#else
class Translator {
 public:
  Translator(const Core&, const Warmth*) {}
  bool works() const { return false; }
  bool hasRoom() const { return false; }
  ReflexRunner reflexRunner() const { return nullptr; }
  uint32_t translate(const Core&, const Block&) { return 0; }
  BlockEnd run(Core&, uint32_t, int64_t cycles) { return {cycles, true}; }
};
#endif
