// A block keeps the handlers' arguments in their registers (System V), and all of the CPU's state in the Machine.
// Addresses are cut to 16 bits before they are used, so an image cannot reach past its own memory.
#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../handlers.h"
#include "assembler.h"

namespace {

using namespace x64;  // NOLINT(google-build-using-namespace)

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

// What the host's flags say of the CPU's, just after an instruction.
enum class HostFlags : uint8_t { Nothing, Add, Subtract, And };

class Translator {
 public:
  Translator(const Core& core, const Block& block) : core_(core), block_(block) {}

  std::vector<uint8_t> translate() {
    // An instruction starts only while there are cycles left. Near the end, the interpreter takes over.
    a_.aluWith(Alu::Cmp, Width::Dword, kLeft, block_.back().cyclesBefore);
    const Jump tooFewCycles = a_.jumpIf(If::NotGreater);
    bool goesOn = true;
    for (const BlockEntry& entry : block_) {
      if (isJumpedTo(entry)) flags_ = HostFlags::Nothing;
      starts_.push_back(a_.here());
      if (entry.instruction->counted()) addOne(&core_.countOf(entry.instruction).runs);
      goesOn = emit(entry);
    }
    const BlockEntry& last = block_.back();
    if (goesOn) continueAt(last.instruction + last.instruction->form().words, last);
    for (const Exit& exit : exits_) emitExit(exit);
    a_.aim(tooFewCycles, a_.here());
    const Instruction* first = block_.front().instruction;
    a_.setPointer(kInstruction, first);
    jumpToHandler(first->counted() ? countAndInterpret : interpreterFor(*first));
    for (const Jump jump : outOfCycles_) a_.aim(jump, a_.here());
    jumpToHandler(leaveHere);
    return a_.code();
  }

 private:
  struct Exit {
    Jump jump;
    const BlockEntry* entry;
    // Either the entry is a jump that is taken, or the interpreter must run it.
    bool isTaken;
  };

  void addOne(uint64_t* count) {
    a_.setPointer(kScratch, count);
    a_.aluWith(Alu::Add, Width::Qword, {kScratch, kNoReg, 0}, 1);
    flags_ = HostFlags::Nothing;
  }

  // Returns whether the next instruction can follow.
  bool emit(const BlockEntry& entry) {
    entry_ = &entry;
    const Instruction& instruction = *entry.instruction;
    const Form form = instruction.form();
    const HostFlags before = flags_;
    flags_ = HostFlags::Nothing;
    width_ = form.size == Size::Byte ? Width::Byte : Width::Word;
    if (form.op >= Op::Jne) return emitJump(form.op, before);
    if (form.op >= Op::Push) return emitPush(form);
    if (form.destination == Mode::Status) return emitStatusChange(form.op, instruction.sourceValue);

    const Operand source = locateSource(form);
    const Operand destination = form.destination != Mode::Indexed
                                    ? cpuRegister(instruction.destinationRegister)
                                    : locate(kDestinationAddress, instruction.destinationRegister,
                                             instruction.destinationValue, destinationHooks(form.op));
    if (form.op < Op::Rrc) fetch(form, source, form.op == Op::Mov ? kValue : kSource);
    if (form.op != Op::Mov) {
      read(kValue, destination, form.destination == Mode::Indexed);
      calculate(form.op);
    }
    if (form.destination == Mode::ProgramCounter) return continueAtValue();
    if (!writesResult(form.op) || form.destination == Mode::Constant) return true;
    if (form.destination == Mode::StackPointer) {
      a_.aluWith(Alu::And, Width::Dword, kValue, 0xfffe);
      a_.alu(Alu::Cmp, Width::Dword, kValue, kStackLow);
      interpretIf(If::Carry);
      a_.alu(Alu::Cmp, Width::Dword, kValue, kStackHigh);
      interpretIf(If::Above);
      flags_ = HostFlags::Nothing;
    }
    a_.store(form.destination == Mode::Indexed ? width_ : Width::Dword, destination, kValue);
    return true;
  }

  // Leaves the block unless the operand is plain memory.
  Operand locate(Reg address, uint32_t index, uint32_t offset, uint8_t unwanted) {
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
    if (counter != 0) requireFreshCounter(counter == hook::kCounter0 ? 0 : 1);
    a_.testByte({kHooks, variable, fixed}, unwanted & ~counter);
    interpretIf(If::NotZero);
    return {kMachine, variable, fixed + static_cast<int32_t>(sizeof(Machine))};
  }

  void requireFreshCounter(uint32_t index) {
    const auto holdsAbove = static_cast<int32_t>(offsetof(Core, counterHoldsAbove) + 4 * size_t{index});
    const auto spent = static_cast<int32_t>(entry_->cyclesBefore + entry_->instruction->cycles);
    a_.loadAddress(Width::Dword, kScratch, {kLeft, kNoReg, -spent});
    a_.alu(Alu::Cmp, Width::Dword, kScratch, {kCore, kNoReg, holdsAbove});
    interpretIf(If::NotGreater);
    a_.set(Width::Qword, {kCore, kNoReg, offsetof(Core, lastPoll)}, 0);
  }

  Operand locateSource(Form form) {
    const Instruction& instruction = *entry_->instruction;
    if (!isMemory(form.source)) return cpuRegister(instruction.sourceRegister);
    const uint32_t offset = form.source == Mode::Increment ? 0 : instruction.sourceValue;
    return locate(kSourceAddress, instruction.sourceRegister, offset, hook::kOnLoad);
  }

  void read(Reg to, Operand from, bool inMemory) {
    // A register is loaded at the width at which it was stored, which lets the host forward it at no cost.
    a_.load(inMemory ? width_ : Width::Dword, to, from);
    if (!inMemory && (width_ == Width::Byte || core_.hasWideAddresses())) a_.load(width_, to, to);
  }

  void fetch(Form form, Operand source, Reg to) {
    const Instruction& instruction = *entry_->instruction;
    if (form.source == Mode::Constant) {
      a_.set(Width::Dword, to, instruction.sourceValue & maskOf(form.size));
      return;
    }
    read(to, source, isMemory(form.source));
    if (form.source != Mode::Increment) return;
    const Operand pointer = cpuRegister(instruction.sourceRegister);
    a_.load(Width::Dword, kScratch, pointer);
    a_.aluWith(Alu::Add, Width::Word, kScratch, form.size == Size::Byte && instruction.sourceRegister != kSp ? 1 : 2);
    a_.store(Width::Dword, pointer, kScratch);
  }

  void calculate(Op op) {
    if (usesCarry(op)) {
      // The host's carry becomes the borrow.
      a_.aluWith(Alu::Cmp, Width::Byte, kCarry, 1);
      if (op != Op::Subc) a_.invertCarry();
    }
    switch (op) {
      case Op::Add:
      case Op::Addc:
        a_.alu(op == Op::Add ? Alu::Add : Alu::Adc, width_, kValue, kSource);
        return keepFlags(If::Carry, HostFlags::Add);
      case Op::Sub:
      case Op::Subc:
      case Op::Cmp:
        a_.alu(op == Op::Subc ? Alu::Sbb : Alu::Sub, width_, kValue, kSource);
        return keepFlags(If::NoCarry, HostFlags::Subtract);
      case Op::Bit:
      case Op::And:
        a_.alu(Alu::And, width_, kValue, kSource);
        return keepFlags(If::NotZero, HostFlags::And);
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
        return keepFlags(If::NotZero, HostFlags::Nothing);
      default:
        a_.shift(op == Op::Rrc ? Shift::Rcr : Shift::Sar, width_, kValue, 1);
        return keepFlags(If::Carry, HostFlags::Nothing);
    }
  }

  void exclusiveOr() {
    a_.load(Width::Dword, kSourceAddress, kValue);
    a_.alu(Alu::Xor, width_, kValue, kSource);
    keepFlags(If::NotZero, HostFlags::Nothing);
    if (!entry_->otherFlagsAreSeen) return;
    a_.alu(Alu::And, width_, kSourceAddress, kSource);
    a_.setIf(If::Sign, kOverflow);
  }

  void keepFlags(If carry, HostFlags flags) {
    flags_ = flags;
    if (entry_->carryIsSeen) a_.setIf(carry, kCarry);
    if (!entry_->otherFlagsAreSeen) return;
    a_.loadSigned(width_, kScratch, kValue);
    a_.store(Width::Dword, kResult, kScratch);
    if (flags == HostFlags::Add || flags == HostFlags::Subtract) {
      a_.setIf(If::Overflow, kOverflow);
    } else {
      a_.set(Width::Byte, kOverflow, 0);
    }
  }

  bool emitStatusChange(Op op, uint32_t bits) {
    if (bits & status::kC) a_.set(Width::Byte, kCarry, op == Op::Bis ? 1 : 0);
    if (bits & status::kGie) a_.aluWith(Alu::And, Width::Dword, cpuRegister(kSr), ~status::kGie);
    return true;
  }

  bool emitPush(Form form) {
    Instruction* instruction = entry_->instruction;
    const Operand source = locateSource(form);
    const Operand top = locate(kDestinationAddress, kSp, 0xfffffffe, hook::kOnStore);
    a_.alu(Alu::Cmp, Width::Dword, kDestinationAddress, kStackLow);
    interpretIf(If::Carry);
    const bool isDirectCall = form.op == Op::Call && form.source == Mode::Constant;
    if (!isDirectCall) fetch(form, source, kValue);
    a_.store(Width::Dword, cpuRegister(kSp), kDestinationAddress);
    if (form.op == Op::Push) {
      a_.store(width_, top, kValue);
      return true;
    }
    a_.set(Width::Dword, kScratch, core_.addressOf(instruction + form.words));
    a_.store(Width::Word, top, kScratch);
    if (!isDirectCall) return continueAtValue();
    const uint32_t target = instruction->sourceValue & 0xfffe;
    a_.set(Width::Dword, kBranchedFrom, core_.addressOf(instruction));
    a_.set(Width::Dword, kBranchedTo, target);
    continueAt(core_.table + target / 2, *entry_);
    return false;
  }

  bool emitJump(Op op, HostFlags flags) {
    if (op == Op::Jmp) {
      takeJump(*entry_);
      return false;
    }
    exits_.push_back({a_.jumpIf(flags == HostFlags::Nothing ? testFlags(op) : conditionOf(op, flags)), entry_, true});
    flags_ = flags;
    return true;
  }

  static If conditionOf(Op op, HostFlags flags) {
    const If carry = flags == HostFlags::Add ? If::Carry : flags == HostFlags::Subtract ? If::NoCarry : If::NotZero;
    const If conditions[] = {If::NotZero, If::Zero, opposite(carry), carry, If::Sign, If::NotLess, If::Less};
    return conditions[static_cast<uint8_t>(op) - static_cast<uint8_t>(Op::Jne)];
  }

  static If opposite(If condition) { return static_cast<If>(static_cast<uint8_t>(condition) ^ 1); }

  If testFlags(Op op) {
    if (op == Op::Jne || op == Op::Jeq) {
      a_.test(kResult, 0xfffff);
    } else if (op == Op::Jnc || op == Op::Jc) {
      a_.testByte(kCarry, 1);
    } else {
      a_.load(Width::Dword, kValue, kResult);
      a_.shift(Shift::Shr, Width::Dword, kValue, 31);
      if (op != Op::Jn) a_.alu(Alu::Xor, Width::Byte, kValue, kOverflow);
    }
    return op == Op::Jeq || op == Op::Jnc || op == Op::Jge ? If::Zero : If::NotZero;
  }

  void interpretIf(If condition) { exits_.push_back({a_.jumpIf(condition), entry_, false}); }

  void emitExit(const Exit& exit) {
    a_.aim(exit.jump, a_.here());
    if (exit.isTaken) return takeJump(*exit.entry);
    a_.setPointer(kInstruction, exit.entry->instruction);
    a_.aluWith(Alu::Sub, Width::Dword, kLeft, exit.entry->cyclesBefore);
    jumpToHandler(interpreterFor(*exit.entry->instruction));
  }

  static Instruction* targetOf(const BlockEntry& jump) {
    return jump.instruction + static_cast<int32_t>(jump.instruction->destinationValue);
  }

  bool isJumpedTo(const BlockEntry& entry) const {
    return std::any_of(exits_.begin(), exits_.end(),
                       [&](const Exit& exit) { return exit.isTaken && targetOf(*exit.entry) == entry.instruction; });
  }

  void takeJump(const BlockEntry& jump) {
    if (jump.instruction->counted()) addOne(&core_.countOf(jump.instruction).taken);
    for (size_t index = static_cast<size_t>(&jump - block_.data()) + 1; index < block_.size(); index++) {
      if (block_[index].instruction != targetOf(jump)) continue;
      // Every exit charges for all that lies before it, so what is jumped over is given back.
      a_.aluWith(Alu::Add, Width::Dword, kLeft, block_[index].cyclesBefore - (&jump + 1)->cyclesBefore);
      return a_.aim(a_.jump(), starts_[index]);
    }
    continueAt(targetOf(jump), jump);
  }

  void continueAt(Instruction* next, const BlockEntry& after) {
    a_.setPointer(kInstruction, next);
    spendCycles(after);
    if (next == block_.front().instruction) return a_.aim(a_.jump(), 0);
    dispatch();
  }

  bool continueAtValue() {
    a_.aluWith(Alu::And, Width::Dword, kValue, 0xfffe);
    a_.set(Width::Dword, kBranchedFrom, core_.addressOf(entry_->instruction));
    a_.store(Width::Dword, kBranchedTo, kValue);
    a_.setPointer(kInstruction, core_.table);
    a_.loadAddress(Width::Qword, kInstruction, {kInstruction, kValue, 0, 3});
    spendCycles(*entry_);
    dispatch();
    return false;
  }

  void spendCycles(const BlockEntry& last) {
    a_.aluWith(Alu::Sub, Width::Dword, kLeft, last.cyclesBefore + last.instruction->cycles);
    outOfCycles_.push_back(a_.jumpIf(If::NotGreater));
  }

  // Through the table, so that a block whose code has changed is never reached again.
  void dispatch() {
    a_.load(Width::Word, kValue, {kInstruction, kNoReg, offsetof(Instruction, handler)});
    a_.setPointer(kScratch, core_.handlers);
    a_.jumpTo({kScratch, kValue, 0, 3});
  }

  void jumpToHandler(Handler handler) {
    a_.setPointer(kValue, handler);
    a_.jumpTo(kValue);
  }

  const Core& core_;
  const Block& block_;
  Assembler a_;
  std::vector<Exit> exits_;
  std::vector<uint32_t> starts_;
  std::vector<Jump> outOfCycles_;
  const BlockEntry* entry_ = nullptr;
  Width width_ = Width::Word;
  HostFlags flags_ = HostFlags::Nothing;
};

}  // namespace

std::vector<uint8_t> translate(const Core& core, const Block& block) { return Translator(core, block).translate(); }

#endif
