// A run of instructions that can be translated to host code in one piece.
#pragma once

#include <vector>

#include "loops.h"
#include "machine.h"

constexpr int32_t kMaxBlockWords = 64;

struct BlockEntry {
  Instruction* instruction;
  // Those of the entries before it.
  uint32_t cyclesBefore;
  // Whether anything can see the flags that it sets before they are set again.
  bool carryIsSeen;
  bool otherFlagsAreSeen;
  // Of a jump: whether it is left to it to save the flags of the instruction before, if it is taken.
  bool savesFlags;
  bool isJumpedTo;
  // Only the last can be.
  bool isInterpreted;
  // Whether an operand is a fixed address that a peripheral hears of.
  bool hooksSource;
  bool hooksDestination;
  Loop loop;

  uint32_t cyclesAfter() const { return cyclesBefore + instruction->cycles; }
  bool callsOut() const { return hooksSource || hooksDestination; }
};

// It goes on past a jump that is not taken. It is empty if the first instruction may yet change.
using Block = std::vector<BlockEntry>;

// Whether the host's own instruction leaves flags from which a jump can read all of the CPU's.
constexpr bool leavesHostFlags(Op op) { return (op >= Op::Add && op <= Op::Cmp) || op == Op::Bit || op == Op::And; }

// Above the peripherals, what a read does is settled before anything runs.
inline bool isAlwaysPlain(const Core& core, uint32_t address, uint8_t unwanted) {
  const uint32_t at = address & 0xffff;
  return unwanted == hook::kOnLoad && at >= kReflexTriggers && (core.hooks[at] & unwanted) == 0;
}

Block findBlock(const Core& core, Instruction* first);
