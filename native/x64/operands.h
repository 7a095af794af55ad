// Finds an instruction's operands in memory. Each address is tested before use, so that an image cannot reach past its
// own memory.
#pragma once

#include "context.h"

namespace x64 {

struct Operands {
  Operand source;
  Operand destination;
};

// Either may be a register. Leaves the block if one is not what its Reach says. The source may use RAX, and the
// destination RCX.
Operands locateOperands(Context& context, const BlockEntry& entry);

// Call after a write to the destination that `locateOperands` gave. Uses RCX, and leaves the host's flags.
void markChanged(Context& context, const BlockEntry& entry, Operand destination);

// Goes to the place that `otherwise` gives unless all of `use` lies in `core.stack`.
template <typename Otherwise>
void testStack(Assembler& a, StackUse use, Otherwise otherwise) {
  if (use.low == 0 && use.high == 0) return;
  const uint32_t place = otherwise();
  const auto testEnd = [&](int32_t offset, size_t end, If isOutside) {
    a.loadAddress(Width::Dword, kRax, at(kStackPointer, offset));
    a.alu(Alu::Cmp, Width::Dword, kRax, coreField(offsetof(Core, stack) + end));
    a.jumpIf(isOutside, place);
  };
  if (use.low < 0) testEnd(use.low, offsetof(Range, start), If::Less);
  if (use.high > 0) testEnd(use.high, offsetof(Range, end), If::Greater);
}

}  // namespace x64
