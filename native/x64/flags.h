// The CPU's flags while a block is translated. Most are never looked at, so those of an addition, a subtraction or an
// AND are left as their operands, and worked out at whichever exit is taken.
#pragma once

#include <optional>

#include "conventions.h"

namespace x64 {

// What the host's flags say of the CPU's after each kind of instruction. A shift leaves only the carry.
enum class FlagKind : uint8_t { Add, Subtract, And, Shift };

// A constant that can be part of the host's instruction, or else a register.
struct Source {
  Reg reg;
  uint32_t constant = 0;
};

void combine(Assembler& a, Alu op, Width width, Operand to, Source source);

class Flags {
 public:
  explicit Flags(Assembler& a) : a_(a) {}

  // They follow from kLeftOperand and `right`. For And, the first is the result. 20 bits lie at the top of both.
  void defer(FlagKind kind, Size size, Source right) { deferred_ = {kind, size, right}; }
  void drop() { deferred_.reset(); }

  // Call straight after the host's instruction that set them.
  void leaveInHost(FlagKind kind) { inHost_ = {kind, a_.flagsChangedAt()}; }
  void forgetHost() { inHost_.reset(); }

  // These put the host's in the Machine. The second uses RAX.
  void storeCarry(FlagKind kind);
  void storeOthers(FlagKind kind, Size size, Reg result);

  // Brings the Machine up to date, with RAX. The first is for an exit, after which the block's own path goes on.
  void save();
  void settle();

  // Returns the host's condition for a jump.
  If test(Op jump);

  bool hostHasCarry() const;
  // Gives the host the carry or its inverse. Unless the host has it, they must be settled.
  void loadCarry(bool isInverted);

 private:
  struct Deferred {
    FlagKind kind;
    Size size;
    Source right;
  };

  struct InHost {
    FlagKind kind;
    uint32_t changedAt;
  };

  bool areInHost() const { return inHost_ && inHost_->changedAt == a_.flagsChangedAt(); }
  void workOut(const Deferred& deferred);
  If testSettled(Op jump);

  Assembler& a_;
  std::optional<Deferred> deferred_;
  std::optional<InHost> inHost_;
};

}  // namespace x64
