// What the interpreter has learnt of one instruction.
#pragma once

#include <cstdint>

// The handler of an instruction at which a translated block starts.
constexpr uint16_t kBlockHandler = 1;

struct Warmth {
  uint16_t interpreter;
  // Where the interpreter only counts, the handler that it goes on to.
  uint16_t afterCounting;
  uint16_t runsToGo;
  // Of a jump.
  uint8_t taken = 0;
  uint8_t passed = 0;
  // Where in the cache's pages its block starts, while it has kBlockHandler.
  uint32_t place = 0;

  void countJump(bool isTaken) {
    if (++(isTaken ? taken : passed) < UINT8_MAX) return;
    taken /= 2;
    passed /= 2;
  }
};
