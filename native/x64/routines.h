// The code that all of a program's blocks share.
#pragma once

#include "../warmth.h"
#include "conventions.h"

namespace x64 {

// In RDX as the blocks return, unless that has the place of an exit that could be joined to a block.
enum class Leaving : uint32_t { Plainly, HandingOver };

// An instruction's address and its `cyclesBefore`, in one register.
constexpr uint8_t kAddressBits = 20;
constexpr uint32_t positionOf(uint32_t address, uint32_t spent) { return spent << kAddressBits | (address & 0xfffff); }

// Each is a place. One that is called keeps RDX and RSI, and may be called only from a block's own depth of stack.
struct Routines {
  Routines(Assembler& a, const Core& core, const Warmth* warmth, const uint8_t* executable);

  // From C++, as {cycles, leaving} enter(Core&, int64_t cycles, const uint8_t* code).
  uint32_t enter;
  // These return from it, with the PC in ECX. The first takes Leaving in RDX.
  uint32_t leave;
  uint32_t leavePlainly;
  // Goes to the block at ECX, or leaves.
  uint32_t lookUp;
  // These take a position in ECX.
  uint32_t handOver;
  uint32_t leaveAt;

  // Gives SR in EAX.
  uint32_t readStatus;
  // These take SR in EAX, and the cycle count in RSI. RETI's does not delay an interrupt.
  uint32_t writeStatus;
  uint32_t writeControlBits;
  uint32_t restoreStatus;

  // These call the C++ function of that name with the cycle count in RAX, then ECX and EDX, and keep those two.
  uint32_t resume;
  uint32_t refreshCounter;
  uint32_t writeMultiplier;
  uint32_t skipPolling;
  uint32_t skipDelay;
  uint32_t runStep;
};

}  // namespace x64
