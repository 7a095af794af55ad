// A block's exits first go through the table of handlers, and are rewritten to jump straight to the blocks that they
// reach. emulator/cpu/program.ts therefore drops all blocks or none.
#pragma once

#include "../code-cache.h"
#include "conventions.h"

namespace x64 {

// A branch to kValue compares it with its known targets, since its host may predict no indirect jump that has had two.
// A few slots lie with the branch. Those for a function with many callers lie with the cold code.
constexpr uint32_t kNearSlots = 6;
constexpr uint32_t kFarSlots = 58;
// CMP EAX, imm32 and JE rel32.
constexpr uint32_t kSlotBytes = 12;
constexpr uint32_t kSlotTarget = 2;
// No address is as large, and it needs all four bytes.
constexpr uint32_t kFreeSlot = 0x7fffffff;

inline void rewrite(const Core& core, uint32_t place, uint32_t value) {
  std::memcpy(core.cache->pages().writable() + place, &value, sizeof(value));
}

// `jump` is the place of its displacement.
inline void joinJump(Core& core, const Instruction* target, int32_t, uint32_t, uint32_t, uint32_t jump) {
  if (const auto block = core.cache->placeOfBlock(*target)) rewrite(core, jump, *block - Assembler::after(jump));
}

// Returns whether one of the slots was free.
inline bool fillSlot(const Core& core, uint32_t first, uint32_t count, const Instruction* target, uint32_t block) {
  const auto isFree = [&](uint32_t slot) {
    return std::memcmp(core.cache->pages().writable() + slot + kSlotTarget, &kFreeSlot, sizeof(kFreeSlot)) == 0;
  };
  if (!isFree(first + (count - 1) * kSlotBytes)) return false;
  uint32_t slot = first;
  while (!isFree(slot)) slot += kSlotBytes;
  const uint32_t end = slot + kSlotBytes;
  rewrite(core, end - sizeof(uint32_t), block - end);
  rewrite(core, slot + kSlotTarget, core.addressOf(target));
  return true;
}

inline void joinBranch(Core& core, const Instruction* target, int32_t, uint32_t nearSlots, uint32_t farSlots,
                       uint32_t) {
  const auto block = core.cache->placeOfBlock(*target);
  if (block && !fillSlot(core, nearSlots, kNearSlots, target, *block))
    fillSlot(core, farSlots, kFarSlots, target, *block);
}

}  // namespace x64
