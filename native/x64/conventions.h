// A block keeps the handlers' arguments in their registers (System V), and all of the CPU's state in the Machine.
#pragma once

#include <iterator>

#include "../machine.h"
#include "assembler.h"

namespace x64 {

constexpr Reg kMachine = kRdi;
constexpr Reg kInstruction = kRsi;
constexpr Reg kLeft = kRdx;
constexpr Reg kHooks = kRcx;
constexpr Reg kCore = kR8;
// The instruction is set afresh at each exit, so its register is free until then.
constexpr Reg kSource = kRsi;
constexpr Reg kValue = kRax;
constexpr Reg kScratch = kR9;
constexpr Reg kSourceAddress = kR10;
constexpr Reg kDestinationAddress = kR11;

constexpr Operand field(size_t offset) { return {kMachine, kNoReg, static_cast<int32_t>(offset)}; }
constexpr Operand cpuRegister(uint32_t index) { return field(offsetof(Machine, registers) + size_t{4} * (index & 15)); }
constexpr Operand kResult = field(offsetof(Machine, result));
constexpr Operand kCarry = field(offsetof(Machine, carry));
constexpr Operand kOverflow = field(offsetof(Machine, overflow));
constexpr Operand kStackLow = field(offsetof(Machine, stackLow));
constexpr Operand kStackHigh = field(offsetof(Machine, stackHigh));
constexpr Operand kBranchedFrom = field(offsetof(Machine, branchedFrom));
constexpr Operand kBranchedTo = field(offsetof(Machine, branchedTo));
constexpr Operand kLastPoll = {kCore, kNoReg, offsetof(Core, lastPoll)};
constexpr Operand kStop = {kCore, kNoReg, offsetof(Core, stop)};

// The registers of a call's arguments.
constexpr Reg kArguments[] = {kRdi, kRsi, kRdx, kRcx, kR8, kR9};
// An odd number, which aligns the stack.
constexpr Reg kKeptOverCalls[] = {kMachine, kSource, kLeft, kHooks, kCore, kSourceAddress, kDestinationAddress};

// Calls function(core, instruction, left - spent, first, second, kValue). The result is in kValue. With no
// instruction, it passes kInstruction.
template <typename Function>
void callOut(Assembler& a, Function* function, const Instruction* instruction, uint32_t spent, uint32_t first,
             uint32_t second) {
  for (const Reg reg : kKeptOverCalls) a.push(reg);
  a.load(Width::Qword, kArguments[0], kCore);
  if (instruction != nullptr) a.setPointer(kArguments[1], instruction);
  if (spent != 0) a.aluWith(Alu::Sub, Width::Dword, kLeft, spent);
  a.set(Width::Dword, kArguments[3], first);
  a.set(Width::Dword, kArguments[4], second);
  a.load(Width::Dword, kArguments[5], kValue);
  a.setPointer(kValue, function);
  a.call(kValue);
  for (size_t i = std::size(kKeptOverCalls); i-- > 0;) a.pop(kKeptOverCalls[i]);
}

inline void jumpToHandler(Assembler& a, Handler handler) {
  a.setPointer(kValue, handler);
  a.jumpTo(kValue);
}

}  // namespace x64
