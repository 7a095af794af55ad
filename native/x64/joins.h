// A block's exits first go through the table of handlers, and are rewritten to jump straight to the blocks that they
// reach. emulator/cpu/program.ts therefore drops all blocks or none.
#pragma once

#include "../code-cache.h"
#include "conventions.h"

namespace x64 {

// A branch to kValue compares it with this many targets. Its host may predict no indirect jump that has had two.
constexpr uint32_t kBranchSlots = 10;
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

inline void joinBranch(Core& core, const Instruction* target, int32_t, uint32_t, uint32_t, uint32_t firstSlot) {
  const auto block = core.cache->placeOfBlock(*target);
  for (uint32_t slot = firstSlot; block && slot < firstSlot + kBranchSlots * kSlotBytes; slot += kSlotBytes) {
    if (std::memcmp(core.cache->pages().executable() + slot + kSlotTarget, &kFreeSlot, sizeof(kFreeSlot)) != 0)
      continue;
    const uint32_t end = slot + kSlotBytes;
    rewrite(core, end - sizeof(uint32_t), *block - end);
    return rewrite(core, slot + kSlotTarget, core.addressOf(target));
  }
}

}  // namespace x64
