// A copy of all that a run can change. It lasts, so that only the pages of RAM that have changed need copying.
#pragma once

#include <vector>

#include "machine.h"
#include "plain-memory.h"

class Checkpoint {
 public:
  Checkpoint(Machine& machine, Range ram);

  void save();
  void restore();

 private:
  // Calls copy(inMachine, inCopy, bytes) for each part that may differ.
  template <typename Copy>
  void reconcile(Copy copy);

  Machine& machine_;
  const Range ram_;
  std::vector<uint8_t> copy_;
};

// Blocks do not mark what they write on the stack, so each run marks all of SP's window.
inline void markStack(Machine& machine) {
  const uint32_t last = std::min(machine.stackHigh >> kPageBits, kPages - 1);
  for (uint32_t page = machine.stackLow >> kPageBits; page <= last; page++) machine.changedPages[page] = 1;
}
