#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../reflex.h"
#include "calculation.h"
#include "operands.h"
#include "operations.h"

namespace x64 {

namespace {

class Operation {
 public:
  Operation(Context& context, const BlockEntry& entry, bool keepsAllFlags)
      : c_(context),
        a_(context.a),
        entry_(entry),
        instruction_(*entry.instruction),
        form_(instruction_.form()),
        width_(widthOf(form_.size)),
        calculation_{form_.op, form_.size, keepsAllFlags || entry.carryIsSeen,
                     keepsAllFlags || entry.otherFlagsAreSeen} {}

  void emit() {
    if (form_.op == Op::Reti) return returnFromInterrupt();
    if (form_.op > Op::Reti) return moveMany();
    if (form_.repeats) return repeat();
    if (needsSettledFlags()) c_.flags.settle();
    operands_ = locateOperands(c_, entry_);
    if (form_.op >= Op::Push) return push();
    switch (form_.destination) {
      case Mode::Status:
        return writeStatus();
      case Mode::Constant:
        return increment();
      case Mode::ProgramCounter:
        if (form_.source != Mode::Constant) load(kRcx);
        return increment();
      default:
        compute(calculation_);
        if (writesResult(form_.op)) markChanged(c_, entry_, operands_.destination);
    }
  }

 private:
  bool isHeard() const { return entry_.destination == Reach::Reflex || entry_.destination == Reach::Multiplier; }

  bool needsSettledFlags() const {
    if (form_.source == Mode::Status || form_.destination == Mode::Status) return !isDint();
    if (isHeard() || entry_.source == Reach::Reflex) return true;
    // Finding any other operand would change the host's flags.
    const bool isDirect = entry_.destination == Reach::Direct && entry_.source == Reach::Direct;
    return usesCarry(form_.op) && !(isDirect && c_.flags.hostHasCarry());
  }

  bool isDint() const {
    return form_.op == Op::Bic && form_.source == Mode::Constant && instruction_.sourceValue == status::kGie;
  }

  uint32_t constant() const { return instruction_.sourceValue & maskOf(form_.size); }

  // Puts the source there, cut to the instruction's size.
  void load(Reg to) {
    if (form_.source == Mode::Constant) return a_.set(Width::Dword, to, constant());
    if (form_.source == Mode::Status) {
      a_.call(c_.routines.readStatus);
      return a_.load(width_, to, kRax);
    }
    if (entry_.source == Reach::Reflex) return loadHeard(to);
    if (entry_.source != Reach::Direct) {
      a_.load(width_, to, operands_.source);
      if (form_.size == Size::Address) a_.aluWith(Alu::And, Width::Dword, to, maskOf(form_.size));
      return;
    }
    // A register is loaded at the width at which it was stored, which lets the host forward it at no cost.
    const bool isCut = hasBitsAbove(instruction_.sourceRegister);
    if (operands_.source.isMemory || !isCut) a_.load(Width::Dword, to, operands_.source);
    if (isCut) a_.load(width_, to, operands_.source.isMemory ? to : operands_.source.base);
  }

  bool hasBitsAbove(uint32_t index) const {
    return form_.size == Size::Byte || (form_.size == Size::Word && c_.mayBeWide(index));
  }

  // The source where it is cheapest, with whatever lies above its size.
  Source fetch(Reg spare) {
    if (form_.source == Mode::Register && !operands_.source.isMemory) return {operands_.source.base};
    if (form_.source == Mode::Constant) {
      // One of 16 bits would stall some hosts' decoders.
      const auto value = static_cast<uint32_t>(signedValue(constant(), form_.size));
      if (form_.size != Size::Word || value + 0x80 < 0x100) return {kNoReg, value};
    }
    load(spare);
    return {spare};
  }

  void increment() {
    if (form_.source != Mode::Increment) return;
    const uint32_t index = instruction_.sourceRegister;
    const uint32_t step = form_.size == Size::Byte && index != kSp ? 1 : stackStep(form_.size);
    const Operand pointer = cpuRegister(index);
    if (pointer.isMemory) return a_.aluWith(Alu::Add, Width::Dword, pointer, step);
    a_.loadAddress(Width::Dword, pointer.base, at(pointer.base, static_cast<int32_t>(step)));
  }

  void compute(const Calculation& calculation) {
    if (isHeard()) return storeHeard();
    const Operand destination = operands_.destination;
    const bool isInMemory = entry_.destination != Reach::Direct;
    if (form_.op == Op::Mov) return isInMemory ? moveToMemory() : moveToRegister();
    const Source source = fetch(setsFlags(form_.op) ? kRightOperand : kRax);
    increment();
    if (!setsFlags(form_.op) && isInMemory) return changeBits(destination, source);

    const Reg value = !destination.isMemory ? destination.base : setsFlags(form_.op) ? kRax : kRcx;
    a_.load(isInMemory ? width_ : Width::Dword, value, destination);
    if (setsFlags(form_.op)) {
      calculate(c_, calculation, value, source);
    } else {
      changeBits(value, source);
    }
    if (!writesResult(form_.op)) return;
    if (!isInMemory) {
      if (hasBitsAbove(instruction_.destinationRegister)) a_.load(width_, value, value);
      c_.markWidth(instruction_.destinationRegister, form_.size);
    }
    if (destination.isMemory) a_.store(isInMemory ? width_ : Width::Dword, destination, value);
    if (setsFlags(form_.op)) keepFlags(c_, calculation, value);
  }

  void moveToRegister() {
    const Operand destination = operands_.destination;
    const Reg value = destination.isMemory ? kRax : destination.base;
    load(value);
    if (instruction_.sourceRegister != instruction_.destinationRegister) increment();
    if (destination.isMemory) a_.store(Width::Dword, destination, value);
    c_.markWidth(instruction_.destinationRegister, form_.size);
  }

  void moveToMemory() {
    storeSource(operands_.destination);
    increment();
  }

  void storeSource(Operand to) {
    if (form_.source == Mode::Constant) return a_.set(width_, to, constant());
    a_.store(width_, to, fetch(kRax).reg);
  }

  // BIC, BIS or SWPB.
  void changeBits(Operand value, Source source) {
    if (form_.op == Op::Swpb) return a_.shift(Shift::Rol, Width::Word, value, 8);
    if (form_.op == Op::Bis) return combine(a_, Alu::Or, width_, value, source);
    if (source.reg == kNoReg) return combine(a_, Alu::And, width_, value, {kNoReg, ~source.constant});
    a_.load(Width::Dword, kRax, source.reg);
    a_.invert(kRax);
    combine(a_, Alu::And, width_, value, {kRax});
  }

  void repeat() {
    const uint32_t how = instruction_.destinationValue;
    const uint32_t last = how & repeat::kCount;
    operands_ = locateOperands(c_, entry_);
    for (uint32_t round = 0; round <= last; round++) {
      if (how & repeat::kZeroCarry || needsSettledFlags()) c_.flags.settle();
      if (how & repeat::kZeroCarry) {
        a_.set(Width::Byte, kCarry, 0);
        c_.flags.forgetHost();
      }
      compute(round == last ? calculation_ : Calculation{form_.op, form_.size, usesCarry(form_.op), false});
    }
  }

  void callReflex(uint32_t firstStep) {
    a_.loadAddress(Width::Qword, kRsi, cyclesAt(entry_.cyclesAfter()));
    a_.call(c_.reflexes.places[firstStep]);
  }

  void loadHeard(Reg to) {
    const uint32_t address = aligned(instruction_.sourceValue, form_.size);
    const uint32_t otherwise = c_.coldHandOver(entry_);
    a_.set(Width::Qword, kLastPoll, 0);
    a_.load(width_, kRax, operands_.source);
    a_.push(kRax);
    a_.push(kRcx);
    a_.set(Width::Dword, kRdx, accessOf(address, 0));
    callReflex(c_.core.machine->readReflexes[address]);
    a_.pop(kRcx);
    a_.pop(kRax);
    a_.jumpIf(If::NotZero, otherwise);
    a_.load(Width::Dword, to, kRax);
  }

  void storeHeard() {
    const uint32_t address = aligned(instruction_.destinationValue, form_.size);
    if (form_.op == Op::Mov) {
      load(kRdx);
    } else {
      const Source source = fetch(kRightOperand);
      a_.load(width_, kRcx, operands_.destination);
      if (setsFlags(form_.op)) {
        calculate(c_, calculation_, kRcx, source);
        keepFlags(c_, calculation_, kRcx);
        c_.flags.settle();
      } else {
        changeBits(kRcx, source);
      }
      a_.load(width_, kRdx, kRcx);
    }
    if (entry_.destination == Reach::Multiplier) {
      a_.set(Width::Dword, kRcx, address);
      a_.call(c_.routines.writeMultiplier);
    } else {
      a_.aluWith(Alu::Or, Width::Dword, kRdx, accessOf(address, 0));
      callReflex(c_.core.machine->writeReflexes[address]);
      a_.jumpIf(If::NotZero, c_.coldHandOver(entry_));
    }
    increment();
  }

  void writeStatus() {
    const bool sets = form_.op == Op::Bis;
    if (isLightStatusChange(instruction_)) {
      if (constant() & status::kGie) a_.aluWith(Alu::And, Width::Dword, slotOf(kSr), ~status::kGie);
      if (!(constant() & status::kC)) return;
      a_.set(Width::Byte, kCarry, sets ? 1 : 0);
      return c_.flags.forgetHost();
    }
    load(kRax);
    if (form_.op != Op::Mov) {
      if (form_.source != Mode::Constant) {
        a_.test(Width::Dword, kRax, status::kFlags);
        a_.jumpIf(If::NotZero, c_.coldHandOver(entry_));
      }
      if (!sets) a_.invert(kRax);
      a_.alu(sets ? Alu::Or : Alu::And, Width::Dword, kRax, slotOf(kSr));
    }
    increment();
    a_.loadAddress(Width::Qword, kRsi, cyclesAt(entry_.cyclesAfter()));
    a_.call(form_.op == Op::Mov ? c_.routines.writeStatus : c_.routines.writeControlBits);
  }

  void moveStack() { a_.loadAddress(Width::Dword, kStackPointer, at(kStackPointer, entry_.stack.shift)); }

  void push() {
    const Operand top = memoryAt(kStackPointer, entry_.stack.shift);
    if (form_.op == Op::Push) {
      storeSource(top);
    } else {
      if (form_.source != Mode::Constant) load(kRcx);
      a_.set(width_, top, c_.core.addressOf(entry_.instruction + form_.words));
    }
    increment();
    moveStack();
  }

  void returnFromInterrupt() {
    c_.flags.drop();
    a_.load(Width::Word, kRax, memoryAt(kStackPointer, 0));
    a_.call(c_.routines.restoreStatus);
    a_.load(Width::Word, kRcx, memoryAt(kStackPointer, 2));
    if (c_.core.hasWideAddresses()) {
      a_.load(Width::Word, kRax, memoryAt(kStackPointer, 0));
      a_.aluWith(Alu::And, Width::Dword, kRax, 0xf000);
      a_.shift(Shift::Shl, Width::Dword, kRax, 4);
      a_.alu(Alu::Or, Width::Dword, kRcx, kRax);
    }
    moveStack();
  }

  void moveMany() {
    const bool pushes = form_.op == Op::PushMany;
    const uint32_t count = instruction_.sourceValue;
    const uint32_t lowest = instruction_.destinationRegister - (pushes ? count - 1 : 0);
    for (uint32_t i = 0; i < count; i++) {
      const Operand inRegister = cpuRegister(lowest + i);
      const Operand onStack =
          memoryAt(kStackPointer, entry_.stack.low + static_cast<int32_t>(i * stackStep(form_.size)));
      const Reg value = inRegister.isMemory ? kRax : inRegister.base;
      if (pushes) {
        a_.load(Width::Dword, value, inRegister);
        a_.store(width_, onStack, value);
        continue;
      }
      a_.load(width_, value, onStack);
      if (form_.size == Size::Address) a_.aluWith(Alu::And, Width::Dword, value, maskOf(form_.size));
      if (inRegister.isMemory) a_.store(Width::Dword, inRegister, value);
      c_.markWidth(lowest + i, form_.size);
    }
    moveStack();
  }

  Context& c_;
  Assembler& a_;
  const BlockEntry& entry_;
  const Instruction& instruction_;
  const Form form_;
  const Width width_;
  const Calculation calculation_;
  Operands operands_ = {kNoReg, kNoReg};
};

}  // namespace

void emitOperation(Context& context, const BlockEntry& entry, bool keepsAllFlags) {
  Operation(context, entry, keepsAllFlags).emit();
}

}  // namespace x64

#endif
