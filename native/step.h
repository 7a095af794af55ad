// What one instruction does. Everything is inlined, so that a constant Form leaves only its own code.
#pragma once

#include "alu.h"
#include "hooked-memory.h"

// With kHooked false, the caller has made sure that all that the instruction touches is plain memory below 64 KiB.
template <bool kHooked>
struct Step {
  Core& core;
  Machine& machine;
  const Instruction* instruction;
  const Form form;
  // Those of this instruction included.
  int64_t cycles;
  // Set if the instruction writes PC.
  bool branches = false;
  uint32_t target = 0;

  ALWAYS_INLINE void execute() {
    if (form.op >= Op::Push) {
      useStack();
    } else if (form.repeats) {
      executeRepeatedly();
    } else {
      compute();
    }
  }

 private:
  ALWAYS_INLINE void executeRepeatedly() {
    const uint32_t how = instruction->destinationValue;
    const uint32_t count = how & repeat::kFromRegister ? machine.registers[how & repeat::kCount] : how;
    const uint32_t extraRounds = count & repeat::kCount;
    if (how & repeat::kTimed) cycles += extraRounds;
    for (uint32_t round = 0; round <= extraRounds; round++) {
      if (how & repeat::kZeroCarry) machine.carry = 0;
      compute(0);
    }
  }

  ALWAYS_INLINE void compute() { compute(instruction->destinationValue); }

  ALWAYS_INLINE void compute(uint32_t destinationValue) {
    const uint32_t source = readSource() & maskOf(form.size);
    const uint32_t index = instruction->destinationRegister;
    if (isMemory(form.destination)) {
      const uint32_t at = address(form.destination, index, destinationValue);
      const uint32_t before = form.op == Op::Mov ? 0 : load(at, form.size);
      const uint32_t result = calculate(machine, form.op, source, before, form.size);
      if (writesResult(form.op)) store(at, result, form.size);
    } else {
      const uint32_t before = readRegister(form.destination, index, destinationValue) & maskOf(form.size);
      const uint32_t result = calculate(machine, form.op, source, before, form.size);
      if (writesResult(form.op)) writeRegister(index, result);
    }
  }

  ALWAYS_INLINE void useStack() {
    const uint32_t first = instruction->destinationRegister;
    if (form.op == Op::Push || form.op == Op::Call) {
      // The CPU lowers SP before it forms the operand, which compilers allow for in PUSH x(SP).
      const uint32_t top = moveStack(0 - stackStep(form.size));
      const uint32_t operand = readSource();
      store(top, form.op == Op::Push ? operand : nextPc(), form.size);
      if (form.op == Op::Call) branch(operand & maskOf(form.size));
      if (RARELY(top < machine.stackLow)) leaveStackWindow();
    } else if (form.op == Op::Reti) {
      const uint32_t saved = pop(Size::Word);
      branch(pop(Size::Word) | (core.hasWideAddresses() ? (saved & 0xf000) << 4 : 0));
      setStatus(saved);
    } else if (form.op == Op::PushMany) {
      for (uint32_t i = 0; i < instruction->sourceValue; i++) {
        const uint32_t top = moveStack(0 - stackStep(form.size));
        store(top, machine.registers[(first - i) & 15], form.size);
      }
      if (RARELY(machine.registers[kSp] < machine.stackLow)) leaveStackWindow();
    } else {
      for (uint32_t i = 0; i < instruction->sourceValue; i++) machine.registers[(first + i) & 15] = pop(form.size);
    }
  }

  ALWAYS_INLINE uint32_t nextPc() const { return core.addressOf(instruction) + 2 * form.words; }

  ALWAYS_INLINE void branch(uint32_t to) {
    branches = true;
    target = to & ~1U;
    machine.branchedFrom = core.addressOf(instruction);
    machine.branchedTo = target;
  }

  ALWAYS_INLINE void leaveStackWindow() {
    machine.stackMovedBy = core.addressOf(instruction) + 1;
    core.halt(Stop::Run);
  }

  ALWAYS_INLINE static uint32_t indexed(uint32_t base, uint32_t offset) {
    return (base + offset) & (kHooked && base > 0xffff ? 0xfffff : 0xffff);
  }

  ALWAYS_INLINE uint32_t moveStack(uint32_t by) { return machine.registers[kSp] = indexed(machine.registers[kSp], by); }

  ALWAYS_INLINE uint32_t pop(Size size) {
    const uint32_t top = machine.registers[kSp];
    moveStack(stackStep(size));
    return load(top, size);
  }

  ALWAYS_INLINE uint32_t readSource() {
    const uint32_t index = instruction->sourceRegister;
    if (isMemory(form.source)) return load(address(form.source, index, instruction->sourceValue), form.size);
    return readRegister(form.source, index, instruction->sourceValue);
  }

  ALWAYS_INLINE uint32_t readRegister(Mode mode, uint32_t index, uint32_t value) const {
    if (mode == Mode::Constant) return value;
    if (mode == Mode::Status) return machine.status();
    return mode == Mode::ProgramCounter ? nextPc() : machine.registers[index];
  }

  ALWAYS_INLINE void writeRegister(uint32_t index, uint32_t value) {
    if (form.destination == Mode::Register) {
      machine.registers[index] = value;
    } else if (form.destination == Mode::StackPointer) {
      const uint32_t top = machine.registers[kSp] = value & ~1U;
      if (RARELY(top < machine.stackLow || top > machine.stackHigh)) leaveStackWindow();
    } else if (form.destination == Mode::ProgramCounter) {
      branch(value);
    } else if (form.destination == Mode::Status) {
      if (value & ~machine.registers[kSr] & status::kGie) machine.enabledAt = static_cast<double>(cycles);
      setStatus(value);
    }
  }

  ALWAYS_INLINE void setStatus(uint32_t value) {
    const bool powerChanges = ((value ^ machine.registers[kSr]) & status::kLowPower) != 0;
    machine.setStatus(value);
    if (powerChanges || (value & status::kGie && machine.pending != 0)) core.halt(Stop::StatusChanged);
  }

  ALWAYS_INLINE uint32_t address(Mode mode, uint32_t index, uint32_t offset) {
    const uint32_t base = machine.registers[index];
    if (mode == Mode::Indexed) return indexed(base, offset);
    if (mode == Mode::IndexedWide) return (base + offset) & 0xfffff;
    const uint32_t step = form.size == Size::Byte && index != kSp ? 1 : stackStep(form.size);
    machine.registers[index] = (base + step) & (kHooked && !core.hasWideAddresses() ? 0xffff : 0xfffff);
    return base;
  }

  ALWAYS_INLINE uint32_t load(uint32_t address, Size size) {
    const uint32_t at = aligned(address, size);
    const uint32_t low = loadPart(at, size == Size::Byte);
    return size == Size::Address ? low | (loadPart((at + 2) & 0xfffff, false) & 15) << 16 : low;
  }

  ALWAYS_INLINE void store(uint32_t address, uint32_t value, Size size) {
    const uint32_t at = aligned(address, size);
    storePart(at, value & (size == Size::Byte ? 0xff : 0xffff), size == Size::Byte);
    if (size == Size::Address) storePart((at + 2) & 0xfffff, value >> 16, false);
  }

  ALWAYS_INLINE uint32_t loadPart(uint32_t at, bool isByte) {
    if (kHooked && (at > 0xffff || core.hooks[at] & hook::kOnLoad))
      return loadHooked(core, instruction, cycles, at, isByte);
    return isByte ? machine.memory()[at] : machine.word(at);
  }

  ALWAYS_INLINE void storePart(uint32_t at, uint32_t value, bool isByte) {
    if (kHooked && (at > 0xffff || core.hooks[at] & hook::kOnStore)) {
      storeHooked(core, instruction, cycles, at, isByte, value);
    } else if (isByte) {
      machine.setByte(at, value);
    } else {
      machine.setWord(at, value);
    }
  }
};
