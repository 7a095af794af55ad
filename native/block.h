// A run of instructions that can be translated to host code in one piece.
#pragma once

#include <vector>

#include "loops.h"
#include "machine.h"

// emulator/cpu/program.ts forgets more than this many words before any code that changes.
constexpr int32_t kMaxBlockWords = 64;

struct BlockEntry {
  Instruction* instruction;
  // Those of the entries before it.
  uint32_t cyclesBefore;
  // Whether anything can see the flags that it sets before they are set again.
  bool carryIsSeen;
  bool otherFlagsAreSeen;
  bool isJumpedTo;
  // Whether an operand is a fixed address that a peripheral hears of.
  bool hooksSource;
  bool hooksDestination;
  Loop loop;

  uint32_t cyclesAfter() const { return cyclesBefore + instruction->cycles; }
  bool callsOut() const { return hooksSource || hooksDestination; }
};

// It goes on past a jump that is not taken. It is empty if the first instruction cannot be translated.
using Block = std::vector<BlockEntry>;

Block findBlock(const Core& core, Instruction* first);
