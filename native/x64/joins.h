// A block's exits first return to C++, and are then rewritten to jump straight to the blocks that they reach.
// emulator/cpu/program.ts therefore drops all blocks or none.
#pragma once

#include "routines.h"

namespace x64 {

// A computed branch compares ECX with its first few targets, since some hosts predict no indirect jump with two.
constexpr uint32_t kSlots = 4;
// CMP ECX, imm32 and JE rel32.
constexpr uint32_t kSlotBytes = 12;
constexpr uint32_t kSlotTarget = 2;
// No address is as large, and it needs all four bytes.
constexpr uint32_t kFreeSlot = 0x7fffffff;
// Marks an exit's place as that of its slots. Otherwise it is a Jump.
constexpr uint32_t kHasSlots = 1U << 31;

inline void leaveUnjoined(Assembler& a, const Routines& routines, uint32_t exit) {
  a.set(Width::Dword, kRdx, exit);
  a.jump(routines.leave);
}

inline void emitExit(Assembler& a, const Routines& routines, uint32_t target) {
  const Jump jump = a.jump();
  a.aim(jump, a.in(Section::Cold, [&] {
    a.set(Width::Dword, kRcx, target);
    leaveUnjoined(a, routines, jump);
  }));
}

inline void emitComputedExit(Assembler& a, const Routines& routines) {
  const uint32_t slots = a.here();
  for (uint32_t slot = 0; slot < kSlots; slot++) {
    a.aluWith(Alu::Cmp, Width::Dword, kRcx, kFreeSlot);
    a.jumpIf(If::Zero);
  }
  a.jump(a.in(Section::Cold, [&] { leaveUnjoined(a, routines, slots | kHasSlots); }));
}

inline void joinExit(Assembler& a, const Routines& routines, uint32_t exit, uint32_t target, uint32_t block) {
  if (!(exit & kHasSlots)) return a.aim(exit, block);
  const uint32_t end = (exit & ~kHasSlots) + kSlots * kSlotBytes;
  for (uint32_t slot = exit & ~kHasSlots; slot < end; slot += kSlotBytes) {
    if (a.valueAt(slot + kSlotTarget) != kFreeSlot) continue;
    a.aim(slot + kSlotBytes - 4, block);
    return a.rewrite(slot + kSlotTarget, target);
  }
  a.aim(end + 1, routines.lookUp);
}

}  // namespace x64
