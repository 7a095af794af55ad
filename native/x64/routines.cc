#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include <iterator>

#include "../hooked-memory.h"
#include "../loop-skipping.h"
#include "../reflex.h"
#include "../run.h"
#include "routines.h"

namespace x64 {

namespace {

// By System V.
constexpr Reg kKeptForCaller[] = {kRbx, kRbp, kR12, kR13, kR14, kR15};
// With those, two return addresses and one more, these align the stack.
constexpr Reg kKeptOverCalls[] = {kRcx, kRdx, kRsi, kRdi, kR8, kR9, kR10, kR11};

uint32_t start(Assembler& a) {
  a.align(16);
  return a.here();
}

template <typename Function>
uint32_t emitCall(Assembler& a, Function* function) {
  const uint32_t place = start(a);
  for (const Reg reg : kKeptOverCalls) a.push(reg);
  a.load(Width::Qword, kRdi, kCore);
  a.load(Width::Qword, kRsi, kRax);
  a.exchange(kRcx, kRdx);
  a.setPointer(kRax, function);
  a.callThrough(kRax);
  for (size_t i = std::size(kKeptOverCalls); i-- > 0;) a.pop(kKeptOverCalls[i]);
  a.returnToCaller();
  return place;
}

uint32_t emitEnter(Assembler& a) {
  const uint32_t place = start(a);
  for (const Reg reg : kKeptForCaller) a.push(reg);
  a.load(Width::Qword, kCore, kRdi);
  a.load(Width::Qword, kMachine, coreField(offsetof(Core, machine)));
  a.load(Width::Qword, kCycles, kRsi);
  for (uint32_t index = 0; index < 16; index++) {
    if (kHostRegisters[index] != kNoReg) a.load(Width::Dword, kHostRegisters[index], slotOf(index));
  }
  a.jumpThrough(kRdx);
  return place;
}

void emitLeave(Assembler& a) {
  a.store(Width::Dword, slotOf(kPc), kRcx);
  for (uint32_t index = 0; index < 16; index++) {
    if (kHostRegisters[index] != kNoReg) a.store(Width::Dword, slotOf(index), kHostRegisters[index]);
  }
  a.load(Width::Qword, kRax, kCycles);
  for (size_t i = std::size(kKeptForCaller); i-- > 0;) a.pop(kKeptForCaller[i]);
  a.returnToCaller();
}

uint32_t emitLeaveAt(Assembler& a, Leaving leaving, uint32_t leave) {
  const uint32_t place = start(a);
  a.load(Width::Dword, kRax, kRcx);
  a.shift(Shift::Shr, Width::Dword, kRax, kAddressBits);
  a.alu(Alu::Add, Width::Qword, kCycles, kRax);
  a.aluWith(Alu::And, Width::Dword, kRcx, (1U << kAddressBits) - 1);
  a.set(Width::Dword, kRdx, static_cast<uint32_t>(leaving));
  a.jump(leave);
  return place;
}

uint32_t emitLookUp(Assembler& a, const Core& core, const Warmth* warmth, const uint8_t* executable, uint32_t leave) {
  static_assert(sizeof(Instruction) == 16 && sizeof(Warmth) == 12);
  const uint32_t place = start(a);
  a.aluWith(Alu::Cmp, Width::Dword, kRcx, core.memorySize);
  a.jumpIf(If::NoCarry, leave);
  a.setPointer(kRax, core.table);
  a.aluWith(Alu::Cmp, Width::Word, {kRax, kRcx, offsetof(Instruction, handler), 3}, kBlockHandler);
  a.jumpIf(If::NotZero, leave);
  a.setPointer(kRax, warmth);
  a.loadAddress(Width::Dword, kRcx, {kRcx, kRcx, 0, 1});
  a.load(Width::Dword, kRcx, {kRax, kRcx, offsetof(Warmth, place), 1});
  a.setPointer(kRax, executable);
  a.alu(Alu::Add, Width::Qword, kRax, kRcx);
  a.jumpThrough(kRax);
  return place;
}

// Machine::status.
uint32_t emitReadStatus(Assembler& a) {
  const uint32_t place = start(a);
  a.load(Width::Byte, kRax, kOverflow);
  a.shift(Shift::Shl, Width::Dword, kRax, 6);
  a.load(Width::Dword, kRcx, kResult);
  a.shift(Shift::Shr, Width::Dword, kRcx, 31);
  a.alu(Alu::Or, Width::Dword, kRax, kRcx);
  a.test(Width::Dword, kResult, 0xfffff);
  a.setIf(If::Zero, kRcx);
  a.loadAddress(Width::Dword, kRax, {kRcx, kRax, 0, 1});
  a.load(Width::Byte, kRcx, kCarry);
  a.loadAddress(Width::Dword, kRax, {kRcx, kRax, 0, 1});
  a.alu(Alu::Or, Width::Dword, kRax, slotOf(kSr));
  a.returnToCaller();
  return place;
}

// Machine::setStatus, but for the control bits.
void emitWriteFlags(Assembler& a) {
  a.test(Width::Byte, kRax, status::kC);
  a.setIf(If::NotZero, kCarry);
  a.test(Width::Dword, kRax, status::kV);
  a.setIf(If::NotZero, kOverflow);
  // N goes to the sign. Z is inverted, and goes to bit 0.
  a.load(Width::Dword, kRcx, kRax);
  a.aluWith(Alu::And, Width::Dword, kRcx, status::kN);
  a.shift(Shift::Shl, Width::Dword, kRcx, 29);
  a.test(Width::Byte, kRax, status::kZ);
  a.setIf(If::Zero, kRcx);
  a.store(Width::Dword, kResult, kRcx);
}

void emitNoteEnabling(Assembler& a) {
  a.load(Width::Dword, kRcx, slotOf(kSr));
  a.invert(kRcx);
  a.alu(Alu::And, Width::Dword, kRcx, kRax);
  a.test(Width::Byte, kRcx, status::kGie);
  const Jump staysAsItIs = a.jumpIf(If::Zero);
  a.toDouble(kRsi);
  a.storeDouble(field(offsetof(Machine, enabledAt)));
  a.aimHere(staysAsItIs);
}

// Step::setStatus.
void emitWriteControlBits(Assembler& a) {
  a.aluWith(Alu::And, Width::Dword, kRax, status::kGie | status::kLowPower);
  a.load(Width::Dword, kRcx, slotOf(kSr));
  a.store(Width::Dword, slotOf(kSr), kRax);
  a.alu(Alu::Xor, Width::Dword, kRcx, kRax);
  a.aluWith(Alu::And, Width::Dword, kRcx, status::kLowPower);
  a.aluWith(Alu::Cmp, Width::Dword, kPending, 0);
  a.loadIf(If::Zero, kRax, kRcx);
  a.aluWith(Alu::And, Width::Dword, kRax, status::kGie);
  a.alu(Alu::Or, Width::Dword, kRax, kRcx);
  const Jump halts = a.jumpIf(If::NotZero);
  a.returnToCaller();
  a.aimHere(halts);
  a.set(Width::Byte, kStop, static_cast<uint32_t>(Stop::StatusChanged));
  a.set(Width::Qword, kDeadline, 0);
  a.returnToCaller();
}

}  // namespace

Routines::Routines(Assembler& a, const Core& core, const Warmth* warmth, const uint8_t* executable) {
  enter = emitEnter(a);
  leavePlainly = start(a);
  a.set(Width::Dword, kRdx, static_cast<uint32_t>(Leaving::Plainly));
  leave = a.here();
  emitLeave(a);
  lookUp = emitLookUp(a, core, warmth, executable, leavePlainly);
  handOver = emitLeaveAt(a, Leaving::HandingOver, leave);
  leaveAt = emitLeaveAt(a, Leaving::Plainly, leave);

  readStatus = emitReadStatus(a);
  writeStatus = start(a);
  emitWriteFlags(a);
  writeControlBits = a.here();
  emitNoteEnabling(a);
  emitWriteControlBits(a);
  restoreStatus = start(a);
  emitWriteFlags(a);
  emitWriteControlBits(a);

  resume = emitCall(a, ::resume);
  refreshCounter = emitCall(a, ::refreshCounter);
  writeMultiplier = emitCall(a, ::writeMultiplier);
  skipPolling = emitCall(a, ::skipPolling);
  skipDelay = emitCall(a, ::skipDelay);
  runStep = emitCall(a, ::runStep);
}

}  // namespace x64

#endif
