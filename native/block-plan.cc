// Works out where a block must test the deadline and the stack, and which flags it need not keep.
#include "block.h"

namespace {

void planDeadlines(Block& block) {
  for (size_t index = 0; index < block.size(); index++) {
    block[index].testsDeadline = index == 0 || block[index - 1].movesDeadline();
    block[index].isJoin |= block[index].testsDeadline;
  }
  for (size_t index = block.size(); index-- > 0;) {
    const bool isLast = index + 1 == block.size() || block[index + 1].testsDeadline;
    block[index].horizon = isLast ? block[index].cyclesBefore : block[index + 1].horizon;
  }
}

void planStack(Block& block) {
  StackUse* ahead = nullptr;
  for (BlockEntry& entry : block) {
    if (entry.isJoin) ahead = nullptr;
    const auto [low, high, shift] = entry.stack;
    if (low == 0 && high == 0) continue;
    if (ahead == nullptr) ahead = &entry.stackAhead;
    *ahead = {std::min(ahead->low, ahead->shift + low), std::max(ahead->high, ahead->shift + high),
              ahead->shift + shift};
  }
}

// Whether it is sure to run to its end, with no look at the flags but for the carry.
bool isSureToRun(const BlockEntry& entry) {
  const Form form = entry.instruction->form();
  return !entry.isJoin && !entry.isInterpreted && form.op < Op::Push && form.destination == Mode::Register &&
         (form.source == Mode::Register || form.source == Mode::Constant);
}

void planFlags(Block& block) {
  bool carry = true;
  bool others = true;
  for (auto entry = block.rbegin(); entry != block.rend(); ++entry) {
    entry->carryIsSeen = carry;
    entry->otherFlagsAreSeen = others;
    const Op op = entry->instruction->op;
    if (!isSureToRun(*entry)) {
      carry = others = true;
    } else if (setsFlags(op)) {
      carry = usesCarry(op);
      others = false;
    }
  }
}

}  // namespace

void planBlock(Block& block) {
  planDeadlines(block);
  planStack(block);
  planFlags(block);
}
