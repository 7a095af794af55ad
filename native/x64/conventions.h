// Where translated code keeps what. RAX and RCX are free for any use.
#pragma once

#include "../core.h"
#include "assembler.h"

namespace x64 {

constexpr Reg kMachine = kRbx;
constexpr Reg kCore = kRbp;
// In a block this stays the count at its start, until an exit charges for what has run.
constexpr Reg kCycles = kR13;
// The operands from which the flags can be worked out, while nothing has needed them.
constexpr Reg kLeftOperand = kRdx;
constexpr Reg kRightOperand = kRsi;
constexpr Reg kStackPointer = kR12;

// The CPU's registers that compilers use most stay in the host's for as long as blocks run.
constexpr Reg kHostRegisters[16] = {kNoReg, kStackPointer, kNoReg, kNoReg, kNoReg, kNoReg, kNoReg, kNoReg,
                                    kNoReg, kR8,           kR9,    kR10,   kR11,   kRdi,   kR14,   kR15};

constexpr Operand field(size_t offset) { return at(kMachine, static_cast<int32_t>(offset)); }
constexpr Operand coreField(size_t offset) { return at(kCore, static_cast<int32_t>(offset)); }
constexpr Operand slotOf(uint32_t index) { return field(offsetof(Machine, registers) + size_t{4} * (index & 15)); }

constexpr Operand cpuRegister(uint32_t index) {
  return kHostRegisters[index & 15] == kNoReg ? slotOf(index) : Operand(kHostRegisters[index & 15]);
}

constexpr Operand memoryAt(Reg address, int32_t offset) {
  return {kMachine, address, offset + static_cast<int32_t>(sizeof(Machine))};
}

constexpr Operand kResult = field(offsetof(Machine, result));
constexpr Operand kCarry = field(offsetof(Machine, carry));
constexpr Operand kOverflow = field(offsetof(Machine, overflow));
constexpr Operand kPending = field(offsetof(Machine, pending));
constexpr Operand kArmed = field(offsetof(Machine, armedComparators));
constexpr Operand kNextDue = field(offsetof(Machine, nextDue));
constexpr Operand kBranchedFrom = field(offsetof(Machine, branchedFrom));
constexpr Operand kBranchedTo = field(offsetof(Machine, branchedTo));
constexpr Operand kHooks = coreField(offsetof(Core, hooks));
constexpr Operand kStop = coreField(offsetof(Core, stop));
constexpr Operand kDeadline = coreField(offsetof(Core, deadline));
constexpr Operand kEnd = coreField(offsetof(Core, end));
constexpr Operand kLastPoll = coreField(offsetof(Core, lastPoll));

constexpr Operand dueField(uint32_t number) {
  return field(offsetof(Machine, comparators) + number % kMaxComparators * sizeof(Comparator));
}

constexpr Width widthOf(Size size) {
  return size == Size::Byte ? Width::Byte : size == Size::Word ? Width::Word : Width::Dword;
}

// The cycle count once so many of the block's have been spent.
constexpr Operand cyclesAt(uint32_t spent) { return at(kCycles, static_cast<int32_t>(spent)); }

}  // namespace x64
