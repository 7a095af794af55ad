#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "calculation.h"

namespace x64 {

namespace {

FlagKind kindOf(Op op) {
  if (op == Op::Add || op == Op::Addc) return FlagKind::Add;
  if (op == Op::Sub || op == Op::Subc || op == Op::Cmp) return FlagKind::Subtract;
  return op == Op::Rrc || op == Op::Rra ? FlagKind::Shift : FlagKind::And;
}

bool isSeen(const Calculation& calculation) { return calculation.keepsCarry || calculation.keepsOtherFlags; }

void copy(Assembler& a, Reg to, Source source) {
  if (source.reg == kNoReg) return a.set(Width::Dword, to, source.constant);
  a.load(Width::Dword, to, source.reg);
}

void addOrSubtract(Context& c, const Calculation& calculation, Reg value, Source source) {
  const auto [op, size, keepsCarry, keepsOtherFlags] = calculation;
  if (isSeen(calculation)) {
    c.a.load(Width::Dword, kLeftOperand, value);
    if (source.reg != kNoReg) copy(c.a, kRightOperand, source);
    c.flags.defer(kindOf(op), size, source.reg == kNoReg ? source : Source{kRightOperand});
  }
  combine(c.a, op == Op::Add ? Alu::Add : op == Op::Sub ? Alu::Sub : Alu::Cmp, widthOf(size), value, source);
  c.flags.leaveInHost(kindOf(op));
}

void addOrSubtractAddress(Context& c, Op op, Reg value, Source source) {
  c.a.load(Width::Dword, kLeftOperand, value);
  copy(c.a, kRightOperand, source);
  if (op != Op::Cmp) {
    c.a.alu(op == Op::Add ? Alu::Add : Alu::Sub, Width::Dword, value, kRightOperand);
    c.a.aluWith(Alu::And, Width::Dword, value, maskOf(Size::Address));
  }
  for (const Reg reg : {kLeftOperand, kRightOperand})
    c.a.shift(Shift::Shl, Width::Dword, reg, spareBits(Size::Address));
  c.flags.defer(kindOf(op), Size::Address, {kRightOperand});
}

void mask(Context& c, const Calculation& calculation, Reg value, Source source) {
  const bool onlyTests = calculation.op == Op::Bit;
  if (onlyTests) c.a.load(Width::Dword, kLeftOperand, value);
  combine(c.a, Alu::And, widthOf(calculation.size), onlyTests ? kLeftOperand : value, source);
  c.flags.leaveInHost(FlagKind::And);
  if (!isSeen(calculation)) return;
  if (!onlyTests) c.a.load(Width::Dword, kLeftOperand, value);
  c.flags.defer(FlagKind::And, calculation.size, {kNoReg});
}

void extendSign(Context& c, Size size, Reg value) {
  c.a.loadSigned(Width::Byte, kLeftOperand, value);
  c.a.load(Width::Dword, value, kLeftOperand);
  c.a.aluWith(Alu::And, Width::Dword, value, maskOf(size));
  c.flags.defer(FlagKind::And, Size::Byte, {kNoReg});
}

void exclusiveOr(Context& c, const Calculation& calculation, Reg value, Source source) {
  const Width width = widthOf(calculation.size);
  if (calculation.keepsOtherFlags) {
    c.a.load(Width::Dword, kLeftOperand, value);
    combine(c.a, Alu::And, width, kLeftOperand, source);
    c.a.setIf(If::Sign, kLeftOperand);
  }
  combine(c.a, Alu::Xor, width, value, source);
}

}  // namespace

void calculate(Context& c, const Calculation& calculation, Reg value, Source source) {
  const Op op = calculation.op;
  const Width width = widthOf(calculation.size);
  c.flags.drop();
  if (usesCarry(op)) c.flags.loadCarry(op == Op::Subc);
  switch (op) {
    case Op::Add:
    case Op::Sub:
    case Op::Cmp:
      if (calculation.size == Size::Address) return addOrSubtractAddress(c, op, value, source);
      return addOrSubtract(c, calculation, value, source);
    case Op::Bit:
    case Op::And:
      return mask(c, calculation, value, source);
    case Op::Sxt:
      return extendSign(c, calculation.size, value);
    case Op::Xor:
      return exclusiveOr(c, calculation, value, source);
    case Op::Addc:
    case Op::Subc:
      combine(c.a, op == Op::Addc ? Alu::Adc : Alu::Sbb, width, value, source);
      break;
    default:
      c.a.shift(op == Op::Rrc ? Shift::Rcr : Shift::Sar, width, value, 1);
  }
  c.flags.leaveInHost(kindOf(op));
}

void keepFlags(Context& c, const Calculation& calculation, Reg result) {
  const auto [op, size, keepsCarry, keepsOtherFlags] = calculation;
  const bool isDeferred = !usesCarry(op) && op != Op::Rra && op != Op::Xor;
  if (isDeferred) return;
  if (keepsCarry) c.flags.storeCarry(kindOf(op));
  if (!keepsOtherFlags) return;
  c.flags.storeOthers(kindOf(op), size, result);
  if (op == Op::Xor) c.a.store(Width::Byte, kOverflow, kLeftOperand);
}

}  // namespace x64

#endif
