// Addresses are cut to 16 bits or checked before they are used, so an image cannot reach past its own memory.
#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../handlers.h"
#include "../hooked-memory.h"
#include "operations.h"

namespace x64 {

namespace {

constexpr Operand memoryAt(Reg address, int32_t offset) {
  return {kMachine, address, offset + static_cast<int32_t>(sizeof(Machine))};
}

}  // namespace

void handOver(Assembler& a, const BlockEntry& entry) {
  a.setPointer(kInstruction, entry.instruction);
  a.aluWith(Alu::Sub, Width::Dword, kLeft, entry.cyclesBefore);
  jumpToHandler(a, interpreterFor(*entry.instruction));
}

HostFlags Operations::emit(const BlockEntry& entry, bool keepsAllFlags) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  entry_ = &entry;
  flags_ = HostFlags::Nothing;
  width_ = form.size == Size::Byte ? Width::Byte : Width::Word;
  keepsCarry_ = keepsAllFlags || entry.carryIsSeen || form.repeats;
  keepsOtherFlags_ = keepsAllFlags || entry.otherFlagsAreSeen;
  if (form.op >= Op::PushMany) {
    moveMany(form);
  } else if (form.op >= Op::Push) {
    push(form);
  } else if (form.destination == Mode::Status) {
    changeStatus(form.op, instruction.sourceValue);
  } else if (form.size == Size::Address) {
    // RETA. The interpreter takes a target above 64 KiB that lies outside memory.
    locateStack(0, 4, hook::kOnLoad);
    a_.load(Width::Dword, kValue, memoryAt(kDestinationAddress, 0));
    a_.aluWith(Alu::And, Width::Dword, kValue, 0xffffe);
    a_.aluWith(Alu::Cmp, Width::Dword, kValue, core_.memorySize);
    interpretIf(If::NoCarry);
    a_.aluWith(Alu::Add, Width::Dword, cpuRegister(kSp), 4);
  } else {
    const uint32_t how = form.repeats ? instruction.destinationValue : 0;
    for (uint32_t round = 0; round <= (how & repeat::kCount); round++) {
      if (how & repeat::kZeroCarry) a_.set(Width::Byte, kCarry, 0);
      compute(form);
    }
  }
  return entry.callsOut() ? HostFlags::Nothing : flags_;
}

void Operations::saveFlagsLate(const BlockEntry& setter) {
  width_ = setter.instruction->form().size == Size::Byte ? Width::Byte : Width::Word;
  keepsCarry_ = !setter.carryIsSeen;
  keepsOtherFlags_ = !setter.otherFlagsAreSeen;
  keepFlags(setter.instruction->op);
}

void Operations::emitDetours() {
  for (size_t i = 0; i < handovers_.size(); i++) {
    const auto [jump, entry] = handovers_[i];
    a_.aim(jump, a_.here());
    if (i + 1 < handovers_.size() && handovers_[i + 1].entry == entry) continue;
    handOver(a_, *entry);
  }
  for (const auto [jump, entry, address] : counterReads_) {
    a_.aim(jump, a_.here());
    callOut(a_, loadHooked, entry->instruction, entry->cyclesAfter(), address, 0);
    a_.aim(a_.jump(), Assembler::after(jump));
  }
}

void Operations::compute(Form form) {
  const Instruction& instruction = *entry_->instruction;
  const Operand source = entry_->hooksSource ? Operand(kValue) : locateSource(form);
  const bool isPlain = form.destination == Mode::Indexed && !entry_->hooksDestination;
  const Operand destination = isPlain ? locate(kDestinationAddress, instruction.destinationRegister,
                                               instruction.destinationValue, destinationHooks(form.op))
                                      : cpuRegister(instruction.destinationRegister);
  if (entry_->hooksSource) callHooked(loadHooked, instruction.sourceValue);
  if (form.op < Op::Rrc && !shortSource()) fetch(form, source, form.op == Op::Mov ? kValue : kSource);
  if (form.op != Op::Mov) {
    if (entry_->hooksDestination) {
      callHooked(loadHooked, instruction.destinationValue);
    } else if (!writesResult(form.op) && !isPlain) {
      a_.load(Width::Dword, kValue, destination);
    } else {
      read(kValue, destination, isPlain);
    }
    calculate(form.op);
  }
  if (!writesResult(form.op) || form.destination == Mode::Constant) return;
  if (entry_->hooksDestination) {
    a_.load(width_, kValue, kValue);
    return callHooked(storeHooked, instruction.destinationValue);
  }
  if (form.destination == Mode::ProgramCounter || form.destination == Mode::StackPointer) {
    a_.aluWith(Alu::And, Width::Dword, kValue, 0xfffe);
    flags_ = HostFlags::Nothing;
    if (form.destination == Mode::ProgramCounter) return;
    a_.alu(Alu::Cmp, Width::Dword, kValue, kStackLow);
    interpretIf(If::Carry);
    a_.alu(Alu::Cmp, Width::Dword, kValue, kStackHigh);
    interpretIf(If::Above);
  }
  a_.store(isPlain ? width_ : Width::Dword, destination, kValue);
}

void Operations::push(Form form) {
  const Instruction* instruction = entry_->instruction;
  const int32_t bytes = form.size == Size::Address ? 4 : 2;
  const Operand source = locateSource(form);
  locateStack(-bytes, static_cast<uint32_t>(bytes), hook::kOnStore);
  const bool isDirectCall = form.op == Op::Call && form.source == Mode::Constant;
  if (!isDirectCall) fetch(form, source, kValue);
  a_.store(Width::Dword, cpuRegister(kSp), kDestinationAddress);
  const Operand top = memoryAt(kDestinationAddress, 0);
  if (form.op == Op::Push) return a_.store(width_, top, kValue);
  a_.set(Width::Dword, kScratch, core_.addressOf(instruction + form.words));
  a_.store(form.size == Size::Address ? Width::Dword : Width::Word, top, kScratch);
  if (!isDirectCall) a_.aluWith(Alu::And, Width::Dword, kValue, 0xfffe);
}

void Operations::moveMany(Form form) {
  const Instruction& instruction = *entry_->instruction;
  const bool pushes = form.op == Op::PushMany;
  const Width width = form.size == Size::Address ? Width::Dword : Width::Word;
  const int32_t step = form.size == Size::Address ? 4 : 2;
  const auto count = static_cast<int32_t>(instruction.sourceValue);
  locateStack(pushes ? -count * step : 0, static_cast<uint32_t>(count * step), pushes ? hook::kOnStore : hook::kOnLoad);
  const int32_t lowest = instruction.destinationRegister - (pushes ? count - 1 : 0);
  for (int32_t i = 0; i < count; i++) {
    const Operand inRegister = cpuRegister(static_cast<uint32_t>(lowest + i));
    const Operand onStack = memoryAt(kDestinationAddress, i * step);
    a_.load(pushes ? Width::Dword : width, kValue, pushes ? inRegister : onStack);
    if (form.size == Size::Address) a_.aluWith(Alu::And, Width::Dword, kValue, 0xfffff);
    a_.store(pushes ? width : Width::Dword, pushes ? onStack : inRegister, kValue);
  }
  if (!pushes) a_.aluWith(Alu::Add, Width::Dword, kDestinationAddress, static_cast<uint32_t>(count * step));
  a_.store(Width::Dword, cpuRegister(kSp), kDestinationAddress);
}

void Operations::changeStatus(Op op, uint32_t bits) {
  if (bits & status::kC) a_.set(Width::Byte, kCarry, op == Op::Bis ? 1 : 0);
  if (bits & status::kGie) a_.aluWith(Alu::And, Width::Dword, cpuRegister(kSr), ~status::kGie);
}

// Leaves the block unless the operand is plain memory.
Operand Operations::locate(Reg address, uint32_t index, uint32_t offset, uint8_t unwanted) {
  const uint32_t mask = width_ == Width::Byte ? 0xffff : 0xfffe;
  const bool isAbsolute = index == kZeroRegister;
  if (!isAbsolute) {
    a_.load(Width::Dword, address, cpuRegister(index));
    if (core_.hasWideAddresses()) {
      a_.aluWith(Alu::Cmp, Width::Dword, address, 0xfffb);
      interpretIf(If::Above);
    }
    if (offset != 0) a_.aluWith(Alu::Add, Width::Dword, address, offset);
    a_.aluWith(Alu::And, Width::Dword, address, mask);
  }
  const Reg variable = isAbsolute ? kNoReg : address;
  const auto fixed = static_cast<int32_t>(isAbsolute ? offset & mask : 0);
  const uint8_t counter = isAbsolute ? core_.hooks[fixed] & unwanted & hook::kCounter : 0;
  if (!isAbsolute || !isAlwaysPlain(core_, offset, unwanted)) {
    a_.testByte({kHooks, variable, fixed}, unwanted & ~counter);
    interpretIf(If::NotZero);
  }
  if (counter != 0) refreshCounter(counter == hook::kCounter0 ? 0 : 1, offset & 0xfffe);
  return memoryAt(variable, fixed);
}

Operand Operations::locateSource(Form form) {
  const Instruction& instruction = *entry_->instruction;
  if (!isMemory(form.source)) return cpuRegister(instruction.sourceRegister);
  const uint32_t offset = form.source == Mode::Increment ? 0 : instruction.sourceValue;
  return locate(kSourceAddress, instruction.sourceRegister, offset, hook::kOnLoad);
}

// Puts SP + offset in kDestinationAddress. Leaves the block unless the bytes from there are plain, and in SP's window.
void Operations::locateStack(int32_t offset, uint32_t bytes, uint8_t unwanted) {
  a_.load(Width::Dword, kDestinationAddress, cpuRegister(kSp));
  a_.testByte(kDestinationAddress, 1);
  interpretIf(If::NotZero);
  if (offset != 0) a_.aluWith(Alu::Sub, Width::Dword, kDestinationAddress, static_cast<uint32_t>(-offset));
  a_.aluWith(Alu::Cmp, Width::Dword, kDestinationAddress, 0xfffb - bytes);
  interpretIf(If::Above);
  if (offset != 0) {
    a_.alu(Alu::Cmp, Width::Dword, kDestinationAddress, kStackLow);
    interpretIf(If::Carry);
  }
  for (uint32_t at = 0; at < bytes; at += 2) {
    a_.testByte({kHooks, kDestinationAddress, static_cast<int32_t>(at)}, unwanted);
    interpretIf(If::NotZero);
  }
}

void Operations::refreshCounter(uint32_t index, uint32_t address) {
  const auto holdsAbove = static_cast<int32_t>(offsetof(Core, counterHoldsAbove) + 4 * size_t{index});
  a_.loadAddress(Width::Dword, kScratch, {kLeft, kNoReg, -static_cast<int32_t>(entry_->cyclesAfter())});
  a_.alu(Alu::Cmp, Width::Dword, kScratch, {kCore, kNoReg, holdsAbove});
  counterReads_.push_back({a_.jumpIf(If::NotGreater), entry_, address});
  a_.set(Width::Qword, kLastPoll, 0);
}

template <typename Function>
void Operations::callHooked(Function* function, uint32_t address) {
  const bool isByte = width_ == Width::Byte;
  callOut(a_, function, entry_->instruction, entry_->cyclesAfter(), address & (isByte ? 0xffff : 0xfffe), isByte);
}

void Operations::read(Reg to, Operand from, bool inMemory) {
  // A register is loaded at the width at which it was stored, which lets the host forward it at no cost.
  a_.load(inMemory ? width_ : Width::Dword, to, from);
  if (!inMemory && (width_ == Width::Byte || core_.hasWideAddresses())) a_.load(width_, to, to);
}

void Operations::fetch(Form form, Operand source, Reg to) {
  const Instruction& instruction = *entry_->instruction;
  if (form.source == Mode::Constant) {
    a_.set(Width::Dword, to, instruction.sourceValue & maskOf(form.size));
    return;
  }
  // Arithmetic at the operand's own width does not see the rest of its register.
  const bool needsMask = form.op == Op::Mov || form.op == Op::Bis || form.op >= Op::Push;
  if (needsMask || isMemory(form.source)) {
    read(to, source, isMemory(form.source));
  } else {
    a_.load(Width::Dword, to, source);
  }
  if (form.source != Mode::Increment) return;
  const Operand pointer = cpuRegister(instruction.sourceRegister);
  a_.load(Width::Dword, kScratch, pointer);
  a_.aluWith(Alu::Add, Width::Word, kScratch, form.size == Size::Byte && instruction.sourceRegister != kSp ? 1 : 2);
  a_.store(Width::Dword, pointer, kScratch);
}

void Operations::calculate(Op op) {
  if (usesCarry(op)) {
    // The host's carry becomes the borrow.
    a_.aluWith(Alu::Cmp, Width::Byte, kCarry, 1);
    if (op != Op::Subc) a_.invertCarry();
  }
  switch (op) {
    case Op::Add:
    case Op::Addc:
      combine(op == Op::Add ? Alu::Add : Alu::Adc);
      break;
    case Op::Sub:
    case Op::Subc:
    case Op::Cmp:
      combine(op == Op::Subc ? Alu::Sbb : Alu::Sub);
      break;
    case Op::Bit:
    case Op::And:
      combine(Alu::And);
      break;
    case Op::Bic:
      a_.invert(kSource);
      return a_.alu(Alu::And, Width::Dword, kValue, kSource);
    case Op::Bis:
      return a_.alu(Alu::Or, Width::Dword, kValue, kSource);
    case Op::Swpb:
      return a_.shift(Shift::Rol, Width::Word, kValue, 8);
    case Op::Xor:
      return exclusiveOr();
    case Op::Sxt:
      a_.loadSigned(Width::Byte, kValue, kValue);
      a_.aluWith(Alu::And, Width::Dword, kValue, 0xffff);
      break;
    default:
      a_.shift(op == Op::Rrc ? Shift::Rcr : Shift::Sar, width_, kValue, 1);
  }
  keepFlags(op);
}

// A constant that can be part of the host's instruction. One of 16 bits would stall some hosts' decoders.
std::optional<uint32_t> Operations::shortSource() const {
  const Form form = entry_->instruction->form();
  if (form.source != Mode::Constant || !leavesHostFlags(form.op)) return std::nullopt;
  const auto value = static_cast<uint32_t>(static_cast<int16_t>(entry_->instruction->sourceValue));
  return width_ == Width::Byte || value + 0x80 < 0x100 ? std::optional(value) : std::nullopt;
}

void Operations::combine(Alu op) {
  if (const auto constant = shortSource()) return a_.aluWith(op, width_, kValue, *constant);
  a_.alu(op, width_, kValue, kSource);
}

void Operations::exclusiveOr() {
  a_.load(Width::Dword, kSourceAddress, kValue);
  a_.alu(Alu::Xor, width_, kValue, kSource);
  keepFlags(Op::Xor);
  if (!keepsOtherFlags_) return;
  a_.alu(Alu::And, width_, kSourceAddress, kSource);
  a_.setIf(If::Sign, kOverflow);
}

void Operations::keepFlags(Op op) {
  const bool adds = op == Op::Add || op == Op::Addc;
  const bool subtracts = op == Op::Sub || op == Op::Subc || op == Op::Cmp;
  const bool shifts = op == Op::Rrc || op == Op::Rra;
  if (leavesHostFlags(op)) flags_ = adds ? HostFlags::Add : subtracts ? HostFlags::Subtract : HostFlags::And;
  if (keepsCarry_) a_.setIf(adds || shifts ? If::Carry : subtracts ? If::NoCarry : If::NotZero, kCarry);
  if (!keepsOtherFlags_) return;
  a_.loadSigned(width_, kScratch, kValue);
  a_.store(Width::Dword, kResult, kScratch);
  if (adds || subtracts) {
    a_.setIf(If::Overflow, kOverflow);
  } else {
    a_.set(Width::Byte, kOverflow, 0);
  }
}

}  // namespace x64

#endif
