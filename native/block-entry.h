// One instruction of a block, with all that a translator needs to know of it.
#pragma once

#include "core.h"
#include "loops.h"

// How an operand is reached.
enum class Reach : uint8_t {
  // A register or a constant.
  Direct,
  // Plain memory at a known address.
  Fixed,
  Stack,
  // Through any other register.
  Computed,
  // These are at known addresses too.
  Counter,
  Reflex,
  Multiplier,
  // Only the interpreter can.
  Never
};

// In bytes from SP: what an instruction touches or moves SP to, and how far it moves it.
struct StackUse {
  int32_t low = 0;
  int32_t high = 0;
  int32_t shift = 0;
};

// Where a block may go on.
struct Way {
  static constexpr uint32_t kOutside = UINT32_MAX;
  Instruction* instruction = nullptr;
  // Of its entry in the same block.
  uint32_t index = kOutside;
};

struct BlockEntry {
  Instruction* instruction;
  Reach source = Reach::Direct;
  Reach destination = Reach::Direct;
  // Only a block's last can be.
  bool isInterpreted = false;
  Loop loop = {Loop::Kind::Other, 0, 0};
  StackUse stack = {};

  // The rest concerns its place in the block. `next` is absent after a branch whose target cannot be foreseen.
  Way next = {};
  // A conditional jump's other way, and whether that is the likelier.
  Way other = {};
  bool prefersOther = false;
  // Those of the entries before it.
  uint32_t cyclesBefore = 0;
  // Whether it can be reached from elsewhere than the entry before.
  bool isJoin = false;
  // Whether the deadline may have moved since it was last tested.
  bool testsDeadline = false;
  // The `cyclesBefore` of the last entry before the next such test.
  uint32_t horizon = 0;
  // At the first use of the stack after a join, the use of all the entries up to the next.
  StackUse stackAhead = {};
  // Whether anything can see the flags that it sets before they are set again.
  bool carryIsSeen = true;
  bool otherFlagsAreSeen = true;

  uint32_t cyclesAfter() const { return cyclesBefore + instruction->cycles; }
  bool movesDeadline() const;
};

BlockEntry describe(const Core& core, Instruction* instruction);

// The hooks that a block counts on at an address. It must test them if they have kVaries.
inline uint8_t usualHooks(const Core& core, uint32_t address) {
  const uint8_t hooks = core.hooks[address];
  return hooks & hook::kVaries ? hooks & ~hook::kRead : hooks;
}

inline bool isBranch(Form form) {
  return form.op == Op::Call || form.op == Op::Reti || (form.op < Op::Push && form.destination == Mode::ProgramCounter);
}

// Whether it is CLRC, SETC or DINT, which need no look at the other bits or the interrupts.
bool isLightStatusChange(const Instruction& instruction);

// An index or a constant as a signed number.
constexpr int32_t signedValue(uint32_t value, Size size) {
  return static_cast<int32_t>(signExtend(value, spareBits(size)));
}
