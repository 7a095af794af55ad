// What the parts of the translator share while they emit one copy of a block.
#pragma once

#include <bitset>

#include "../block.h"
#include "flags.h"
#include "reflex-translator.h"

namespace x64 {

struct Context {
  struct Branch {
    uint32_t from, to;
  };

  Assembler& a;
  const Core& core;
  const PlainMemory& plain;
  const Routines& routines;
  const ReflexCode& reflexes;
  // The place that emitPause gave.
  uint32_t pause;
  Flags flags;
  // The last one, while the Machine has yet to be told.
  std::optional<Branch> branch = std::nullopt;
  // A bit for each register that may have more than 16 bits.
  uint32_t wideRegisters = 0;
  std::bitset<kPages> markedPages = {};

  // Brings the Machine up to date, with RAX. The first is for an exit, after which the block's own path goes on.
  void save() {
    flags.save();
    if (!branch) return;
    a.set(Width::Dword, kBranchedFrom, branch->from);
    a.set(Width::Dword, kBranchedTo, branch->to);
  }

  void settle() {
    save();
    flags.drop();
    branch.reset();
  }

  // For a place that is reached from elsewhere too.
  void assumeNothing() {
    flags.forgetHost();
    markedPages.reset();
    wideRegisters = core.hasWideAddresses() ? ~(1U << kSp | 1U << kZeroRegister) : 0;
  }

  bool mayBeWide(uint32_t index) const { return (wideRegisters >> index & 1) != 0; }

  void markWidth(uint32_t index, Size size) {
    wideRegisters = (wideRegisters & ~(1U << index)) | (size == Size::Address ? 1U << index : 0);
  }

  uint32_t positionBefore(const BlockEntry& entry) const {
    return positionOf(core.addressOf(entry.instruction), entry.cyclesBefore);
  }

  // Leaves the block, for the interpreter to run this instruction.
  void handOver(const BlockEntry& entry) {
    save();
    a.set(Width::Dword, kRcx, positionBefore(entry));
    a.jump(routines.handOver);
  }

  // Returns the place of such an exit, for use before the instruction has changed anything.
  uint32_t coldHandOver(const BlockEntry& entry) {
    return a.in(Section::Cold, [&] { handOver(entry); });
  }
};

}  // namespace x64
