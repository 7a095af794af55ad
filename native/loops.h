// Recognises, by what their instructions do, the loops whose rounds can be skipped.
#pragma once

#include "instruction.h"

constexpr int32_t kMaxLoopWords = 12;

struct Loop {
  enum class Kind : uint8_t {
    Other,
    // Some of its body has yet to run for the first time.
    Unknown,
    // Every round after the first leaves the CPU as it was, for as long as memory stays the same.
    Polling,
    // Counts a register down to 0, and does nothing else.
    Delay,
  };
  Kind kind;
  uint8_t cycles;
  uint8_t counter;

  // As it is passed in a register.
  uint32_t bits() const { return static_cast<uint32_t>(kind) | cycles << 8 | counter << 16; }
};

// The loop that this jump closes.
Loop classifyLoop(const Instruction* jump);
