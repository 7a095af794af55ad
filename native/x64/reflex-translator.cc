// Turns a mote's reflexes into one function that does what interpretReflex does. It reads the steps that peripherals
// rewrite from the Machine, and has the rest built in.
#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../reflex.h"
#include "conventions.h"

namespace {

using namespace x64;  // NOLINT(google-build-using-namespace)

constexpr Reg kIndex = kRsi;
constexpr Reg kWritten = kRdx;
// An odd number, which aligns the stack.
constexpr Reg kKept[] = {kMachine, kWritten, kRcx, kCore, kR9};
constexpr Operand kPending = field(offsetof(Machine, pending));

constexpr Operand byteAt(uint32_t address) { return field(sizeof(Machine) - kReflexCells + fromFirstCell(address)); }

class ReflexTranslator {
 public:
  explicit ReflexTranslator(const Machine& machine) : steps_(machine.reflexSteps) {}

  std::vector<uint8_t> translate() {
    std::vector<uint32_t> firstSteps;
    for (uint32_t index = 1; index < kMaxReflexSteps; index++) {
      if (steps_[index - 1].kind == StepKind::End && steps_[index].kind != StepKind::End) firstSteps.push_back(index);
    }
    emitSearch(firstSteps.data(), firstSteps.data() + firstSteps.size());
    for (uint32_t index = 1; index < kMaxReflexSteps; index++) {
      starts_[index] = a_.here();
      emit(index);
    }
    failure_ = a_.here();
    a_.set(Width::Dword, kValue, 0);
    a_.returnToCaller();
    interpreter_ = a_.here();
    a_.setPointer(kValue, interpretReflex);
    a_.jumpTo(kValue);
    return a_.take();
  }

 private:
  // Conditional jumps are predicted on every host, which a jump through a table is not.
  void emitSearch(const uint32_t* begin, const uint32_t* end) {
    if (begin == end) return a_.link(a_.jump(), interpreter_);
    const uint32_t* middle = begin + (end - begin) / 2;
    a_.aluWith(Alu::Cmp, Width::Dword, kIndex, *middle);
    a_.link(a_.jumpIf(If::Zero), starts_[*middle]);
    const Jump above = a_.jumpIf(If::Above);
    emitSearch(begin, middle);
    a_.aim(above, a_.here());
    emitSearch(middle + 1, end);
  }

  void emit(uint32_t index) {
    const ReflexStep& step = steps_[index];
    const Operand byte = byteAt(step.address);
    switch (step.kind) {
      case StepKind::End:
        if (step.value != 0) a_.aluWith(Alu::Or, Width::Dword, field(offsetof(Machine, reflexesRun)), step.value);
        a_.set(Width::Dword, kValue, 1);
        return a_.returnToCaller();
      case StepKind::Require:
        return require(offsetof(Machine, reflexSteps) + index * sizeof(ReflexStep));
      case StepKind::RequireUnchanged:
        maskChangedBits(byte, step.mask);
        return a_.link(a_.jumpIf(If::NotZero), failure_);
      case StepKind::RequireWritten:
        a_.load(Width::Dword, kValue, kWritten);
        a_.shift(Shift::Shr, Width::Dword, kValue, step.address & 15);
        compareMasked(step.mask, step.value);
        return a_.link(a_.jumpIf(If::NotZero), failure_);
      case StepKind::JumpIf:
      case StepKind::JumpIfWritten:
        if (step.link <= index) return;
        a_.load(Width::Byte, kValue, step.kind == StepKind::JumpIf ? byte : kWritten);
        compareMasked(step.mask, step.value);
        return a_.link(a_.jumpIf(If::Zero), step.link < kMaxReflexSteps ? starts_[step.link] : failure_);
      case StepKind::Set:
        if ((step.mask & ~step.value) != 0) a_.aluWith(Alu::And, Width::Byte, byte, ~uint32_t{step.mask});
        if (step.value != 0) a_.aluWith(Alu::Or, Width::Byte, byte, step.value);
        return;
      case StepKind::Copy:
        maskChangedBits(byte, step.mask);
        a_.alu(Alu::Xor, Width::Byte, kValue, byte);
        return a_.store(Width::Byte, byte, kValue);
      case StepKind::Move:
        a_.load(Width::Byte, kValue, byteAt(step.link));
        return a_.store(Width::Byte, byte, kValue);
      case StepKind::Request: {
        a_.load(Width::Byte, kValue, byte);
        compareMasked(step.mask, step.mask);
        const Jump disabled = a_.jumpIf(If::NotZero);
        a_.aluWith(Alu::Or, Width::Dword, kPending, 1U << (step.value & 31));
        return a_.aim(disabled, a_.here());
      }
      case StepKind::Withdraw:
        return a_.aluWith(Alu::And, Width::Dword, kPending, ~(1U << (step.value & 31)));
      default:
        return callStep(index);
    }
  }

  void require(size_t step) {
    a_.load(Width::Word, kValue, field(step + offsetof(ReflexStep, address)));
    a_.aluWith(Alu::Add, Width::Dword, kValue, kReflexCells);
    a_.load(Width::Word, kValue, kValue);
    a_.load(Width::Byte, kValue, {kMachine, kValue, sizeof(Machine) - kReflexCells});
    a_.alu(Alu::And, Width::Byte, kValue, field(step + offsetof(ReflexStep, mask)));
    a_.alu(Alu::Cmp, Width::Word, kValue, field(step + offsetof(ReflexStep, value)));
    a_.link(a_.jumpIf(If::NotZero), failure_);
  }

  void maskChangedBits(Operand byte, uint32_t mask) {
    a_.load(Width::Byte, kValue, byte);
    a_.alu(Alu::Xor, Width::Dword, kValue, kWritten);
    a_.aluWith(Alu::And, Width::Dword, kValue, mask);
  }

  void compareMasked(uint32_t mask, uint32_t value) {
    a_.aluWith(Alu::And, Width::Dword, kValue, mask);
    a_.aluWith(Alu::Cmp, Width::Dword, kValue, value);
  }

  void callStep(uint32_t index) {
    for (const Reg reg : kKept) a_.push(reg);
    a_.set(Width::Dword, kIndex, index);
    a_.setPointer(kValue, runStep);
    a_.call(kValue);
    for (size_t i = std::size(kKept); i-- > 0;) a_.pop(kKept[i]);
    a_.testByte(kValue, 1);
    a_.link(a_.jumpIf(If::Zero), failure_);
  }

  const ReflexStep* steps_;
  Assembler a_;
  uint32_t starts_[kMaxReflexSteps] = {};
  uint32_t failure_ = 0;
  uint32_t interpreter_ = 0;
};

}  // namespace

std::vector<uint8_t> translateReflexes(const Machine& machine) { return ReflexTranslator(machine).translate(); }

#endif
