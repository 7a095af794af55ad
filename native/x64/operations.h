// What one instruction of a block does to registers, flags and memory, as x86-64 code. Jumps are the translator's.
#pragma once

#include <optional>

#include "../block.h"
#include "conventions.h"

namespace x64 {

// What the host's flags say of the CPU's, just after an instruction.
enum class HostFlags : uint8_t { Nothing, Add, Subtract, And };

// Leaves the block, for the interpreter to run this instruction.
void handOver(Assembler& a, const BlockEntry& entry);

class Operations {
 public:
  Operations(Assembler& assembler, const Core& core) : a_(assembler), core_(core) {}

  // One that writes PC leaves the target in kValue, unless that is a constant of a call.
  HostFlags emit(const BlockEntry& entry, bool keepsAllFlags);

  // For a jump that is taken, straight after an addition, a subtraction or an AND.
  void saveFlagsLate(const BlockEntry& setter);

  // The rare cases of all that was emitted, out of the way of the rest.
  void emitDetours();

 private:
  struct Handover {
    Jump jump;
    const BlockEntry* entry;
  };

  struct CounterRead {
    Jump jump;
    const BlockEntry* entry;
    uint32_t address;
  };

  void compute(Form form);
  void push(Form form);
  void moveMany(Form form);
  void changeStatus(Op op, uint32_t bits);
  Operand locate(Reg address, uint32_t index, uint32_t offset, uint8_t unwanted);
  Operand locateSource(Form form);
  void locateStack(int32_t offset, uint32_t bytes, uint8_t unwanted);
  void refreshCounter(uint32_t index, uint32_t address);
  template <typename Function>
  void callHooked(Function* function, uint32_t address);
  void read(Reg to, Operand from, bool inMemory);
  void fetch(Form form, Operand source, Reg to);
  void calculate(Op op);
  void combine(Alu op);
  std::optional<uint32_t> shortSource() const;
  void exclusiveOr();
  void keepFlags(Op op);
  void interpretIf(If condition) { handovers_.push_back({a_.jumpIf(condition), entry_}); }

  Assembler& a_;
  const Core& core_;
  std::vector<Handover> handovers_;
  std::vector<CounterRead> counterReads_;
  const BlockEntry* entry_ = nullptr;
  Width width_ = Width::Word;
  HostFlags flags_ = HostFlags::Nothing;
  bool keepsCarry_ = true;
  bool keepsOtherFlags_ = true;
};

}  // namespace x64
