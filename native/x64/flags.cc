#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "flags.h"

namespace x64 {

namespace {

If carryOf(FlagKind kind) {
  return kind == FlagKind::Subtract ? If::NoCarry : kind == FlagKind::And ? If::NotZero : If::Carry;
}

If conditionOf(Op jump, FlagKind kind) {
  const If conditions[] = {If::NotZero, If::Zero, opposite(carryOf(kind)), carryOf(kind), If::Sign,
                           If::NotLess, If::Less};
  return conditions[static_cast<uint8_t>(jump) - static_cast<uint8_t>(Op::Jne)];
}

}  // namespace

void combine(Assembler& a, Alu op, Width width, Operand to, Source source) {
  if (source.reg == kNoReg) return a.aluWith(op, width, to, source.constant);
  a.aluInto(op, width, to, source.reg);
}

void Flags::storeCarry(FlagKind kind) { a_.setIf(carryOf(kind), kCarry); }

void Flags::storeOthers(FlagKind kind, Size size, Reg result) {
  if (kind == FlagKind::Add || kind == FlagKind::Subtract) {
    a_.setIf(If::Overflow, kOverflow);
  } else {
    a_.set(Width::Byte, kOverflow, 0);
  }
  if (size == Size::Address) {
    a_.load(Width::Dword, kRax, result);
    a_.shift(Shift::Sar, Width::Dword, kRax, spareBits(size));
  } else {
    a_.loadSigned(widthOf(size), kRax, result);
  }
  a_.store(Width::Dword, kResult, kRax);
}

void Flags::save() {
  if (!deferred_) return;
  const Deferred deferred = *deferred_;
  workOut(deferred);
  storeCarry(deferred.kind);
  storeOthers(deferred.kind, deferred.size, kRax);
}

void Flags::settle() {
  save();
  drop();
}

If Flags::test(Op jump) {
  if (inHost_ && areInHost() && (inHost_->kind != FlagKind::Shift || jump == Op::Jc || jump == Op::Jnc)) {
    return conditionOf(jump, inHost_->kind);
  }
  if (!deferred_) return testSettled(jump);
  const Deferred deferred = *deferred_;
  workOut(deferred);
  leaveInHost(deferred.kind);
  return conditionOf(jump, deferred.kind);
}

bool Flags::hostHasCarry() const { return inHost_ && areInHost() && inHost_->kind != FlagKind::And; }

void Flags::loadCarry(bool isInverted) {
  const bool isInHost = hostHasCarry();
  const bool hostHasInverse = !isInHost || (inHost_ && inHost_->kind == FlagKind::Subtract);
  if (!isInHost) a_.aluWith(Alu::Cmp, Width::Byte, kCarry, 1);
  if (hostHasInverse != isInverted) a_.invertCarry();
}

// Leaves the result in RAX, and the flags in the host.
void Flags::workOut(const Deferred& deferred) {
  const Width width = widthOf(deferred.size);
  a_.load(Width::Dword, kRax, kLeftOperand);
  if (deferred.kind == FlagKind::And) return a_.alu(Alu::And, width, kRax, kRax);
  combine(a_, deferred.kind == FlagKind::Add ? Alu::Add : Alu::Sub, width, kRax, deferred.right);
}

If Flags::testSettled(Op jump) {
  if (jump == Op::Jne || jump == Op::Jeq) {
    a_.test(Width::Dword, kResult, 0xfffff);
  } else if (jump == Op::Jnc || jump == Op::Jc) {
    a_.test(Width::Byte, kCarry, 1);
  } else {
    a_.load(Width::Dword, kRax, kResult);
    a_.shift(Shift::Shr, Width::Dword, kRax, 31);
    if (jump != Op::Jn) a_.alu(Alu::Xor, Width::Byte, kRax, kOverflow);
  }
  return jump == Op::Jeq || jump == Op::Jnc || jump == Op::Jge ? If::Zero : If::NotZero;
}

}  // namespace x64

#endif
