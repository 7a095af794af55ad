#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include <iterator>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "../reflex.h"
#include "reflex-translator.h"

namespace x64 {

namespace {

constexpr Reg kNow = kRsi;
constexpr Reg kAccess = kRdx;
constexpr int32_t kFirstCell = sizeof(Machine) - kReflexCells;

constexpr Operand byteOf(uint32_t address) { return at(kMachine, kFirstCell + fromFirstCell(address)); }

constexpr Operand stepField(uint32_t index, size_t offset) {
  return field(offsetof(Machine, reflexSteps) + index * sizeof(ReflexStep) + offset);
}

constexpr Operand dueField(uint32_t number) {
  return field(offsetof(Machine, comparators) + number % kMaxComparators * sizeof(Comparator));
}

class StepTranslator {
 public:
  StepTranslator(Assembler& a, const Machine& machine, const Routines& routines)
      : a_(a), steps_(machine.reflexSteps), routines_(routines) {}

  void translate(std::array<uint32_t, kMaxReflexSteps>& places) {
    failure_ = a_.here();
    a_.aluWith(Alu::Or, Width::Dword, kRax, 1);
    a_.returnToCaller();
    for (uint32_t index = 1; index < kMaxReflexSteps; index++) {
      places[index] = a_.here();
      emit(index);
    }
    a_.jump(failure_);
    for (const auto& [jump, index] : jumps_) a_.aim(jump, index < kMaxReflexSteps ? places[index] : failure_);
  }

 private:
  void emit(uint32_t index) {
    const ReflexStep& step = steps_[index];
    const Operand byte = byteOf(step.address);
    switch (step.kind) {
      case StepKind::End:
        if (step.value != 0) a_.aluWith(Alu::Or, Width::Dword, field(offsetof(Machine, reflexesRun)), step.value);
        a_.alu(Alu::Xor, Width::Dword, kRax, kRax);
        return a_.returnToCaller();
      case StepKind::Require:
        maskRewritableByte(index);
        a_.alu(Alu::Cmp, Width::Word, kRax, stepField(index, offsetof(ReflexStep, value)));
        return failIf(If::NotZero);
      case StepKind::RequireUnchanged:
        maskChangedBits(byte, step.mask);
        return failIf(If::NotZero);
      case StepKind::RequireWritten:
        a_.load(Width::Word, kRax, kAccess);
        if ((step.address & 15) != 0) a_.shift(Shift::Shr, Width::Dword, kRax, step.address & 15);
        compareMasked(step.mask, step.value);
        return failIf(If::NotZero);
      case StepKind::JumpIf:
      case StepKind::JumpIfWritten:
        if (step.link > index) jumpIf(step);
        return;
      case StepKind::Set:
        return set(byte, step.mask, step.value);
      case StepKind::Copy:
        if (step.mask == 0xff) return a_.store(Width::Byte, byte, kAccess);
        maskChangedBits(byte, step.mask);
        return a_.aluInto(Alu::Xor, Width::Byte, byte, kRax);
      case StepKind::Move:
        a_.load(Width::Byte, kRax, byteOf(step.link));
        return a_.store(Width::Byte, byte, kRax);
      case StepKind::Request:
        return request(step);
      case StepKind::Withdraw:
        return a_.aluWith(Alu::And, Width::Dword, kPending, ~(1U << (step.value & 31)));
      case StepKind::ClearIndexed:
        return clearIndexed(step);
      case StepKind::Post:
        return post(index);
      case StepKind::SetAlarm:
      case StepKind::RepeatAlarm:
        return setAlarm(index);
      case StepKind::AlignAlarm: {
        a_.aluWith(Alu::Cmp, Width::Byte, stepField(index, offsetof(ReflexStep, mask)), 0);
        const Jump isAligned = a_.jumpIf(If::Zero);
        callStep(index);
        return a_.aimHere(isAligned);
      }
      default:
        return callStep(index);
    }
  }

  void failIf(If condition) { a_.jumpIf(condition, failure_); }

  void jumpIf(const ReflexStep& step) {
    const bool isSure = step.mask == 0 && step.value == 0;
    if (!isSure) {
      a_.load(Width::Byte, kRax, step.kind == StepKind::JumpIf ? byteOf(step.address) : kAccess);
      compareMasked(step.mask, step.value);
    }
    jumps_.emplace_back(isSure ? a_.jump() : a_.jumpIf(If::Zero), step.link);
  }

  // EAX is an address, counted from the first cell.
  Operand locateByte() {
    a_.load(Width::Word, kRax, kRax);
    return {kMachine, kRax, kFirstCell};
  }

  void maskRewritableByte(uint32_t index) {
    a_.load(Width::Word, kRax, stepField(index, offsetof(ReflexStep, address)));
    a_.aluWith(Alu::Add, Width::Dword, kRax, kReflexCells);
    a_.load(Width::Byte, kRax, locateByte());
    a_.alu(Alu::And, Width::Byte, kRax, stepField(index, offsetof(ReflexStep, mask)));
  }

  void maskChangedBits(Operand byte, uint32_t mask) {
    a_.load(Width::Byte, kRax, byte);
    a_.alu(Alu::Xor, Width::Dword, kRax, kAccess);
    a_.aluWith(Alu::And, Width::Dword, kRax, mask);
  }

  void compareMasked(uint32_t mask, uint32_t value) {
    a_.aluWith(Alu::And, Width::Dword, kRax, mask);
    if (value != 0) a_.aluWith(Alu::Cmp, Width::Dword, kRax, value);
  }

  void set(Operand byte, uint32_t mask, uint32_t value) {
    if (mask == 0xff) return a_.set(Width::Byte, byte, value);
    if ((mask & ~value) != 0) a_.aluWith(Alu::And, Width::Byte, byte, ~mask);
    if (value != 0) a_.aluWith(Alu::Or, Width::Byte, byte, value);
  }

  void request(const ReflexStep& step) {
    const uint32_t bit = 1U << (step.value & 31);
    if (step.mask == 0) return a_.aluWith(Alu::Or, Width::Dword, kPending, bit);
    a_.load(Width::Byte, kRax, byteOf(step.address));
    compareMasked(step.mask, step.mask);
    const Jump disabled = a_.jumpIf(If::NotZero);
    a_.aluWith(Alu::Or, Width::Dword, kPending, bit);
    a_.aimHere(disabled);
  }

  void clearIndexed(const ReflexStep& step) {
    a_.load(Width::Byte, kRax, byteOf(step.address));
    a_.aluWith(Alu::Cmp, Width::Dword, kRax, 0);
    failIf(If::Zero);
    a_.aluWith(Alu::Add, Width::Dword, kRax, fromFirstCell(step.link));
    a_.aluWith(Alu::And, Width::Byte, locateByte(), ~uint32_t{step.mask});
  }

  void post(uint32_t index) {
    static_assert(sizeof(Note) == 16 && sizeof(ReflexStep) == 8);
    const Operand within = stepField(index, offsetof(ReflexStep, value));
    const Operand count = field(offsetof(Machine, noteCount));
    // ECX is twice the number of notes.
    const auto noteField = [](size_t offset, int32_t back = 0) {
      return Operand(kMachine, kRcx, static_cast<int32_t>(offsetof(Machine, notes) + offset) - 16 * back, 3);
    };
    a_.aluWith(Alu::Cmp, Width::Word, within, 0);
    failIf(If::Zero);
    a_.load(Width::Dword, kRcx, count);
    a_.aluWith(Alu::Cmp, Width::Dword, kRcx, kMaxNotes);
    failIf(If::Above);
    a_.alu(Alu::Add, Width::Dword, kRcx, kRcx);
    a_.aluWith(Alu::Cmp, Width::Byte, stepField(index, offsetof(ReflexStep, mask)), kSupersedes);
    const Jump keepsOthers = a_.jumpIf(If::NotZero);
    a_.aluWith(Alu::Add, Width::Dword, kRcx, 2);
    const uint32_t dropOne = a_.here();
    a_.aluWith(Alu::Sub, Width::Dword, kRcx, 2);
    const Jump noneLeft = a_.jumpIf(If::Zero);
    a_.load(Width::Byte, kRax, noteField(offsetof(Note, step), 1));
    a_.aluWith(Alu::Cmp, Width::Byte, {kMachine, kRax, offsetof(Machine, reflexSteps), 3},
               static_cast<uint32_t>(StepKind::Post));
    a_.jumpIf(If::Zero, dropOne);
    a_.aimHere(keepsOthers);
    a_.aimHere(noneLeft);
    a_.aluWith(Alu::Cmp, Width::Dword, kRcx, 2 * kMaxNotes);
    failIf(If::Zero);

    a_.toDouble(kNow);
    a_.storeDouble(noteField(offsetof(Note, cycle)));
    a_.set(Width::Dword, noteField(offsetof(Note, step)), index);
    a_.load(Width::Word, kRax, kAccess);
    a_.store(Width::Dword, noteField(offsetof(Note, value)), kRax);
    a_.shift(Shift::Shr, Width::Dword, kRcx, 1);
    a_.aluWith(Alu::Add, Width::Dword, kRcx, 1);
    a_.store(Width::Dword, count, kRcx);

    const Operand budgetEnd = coreField(offsetof(Core, budgetEnd));
    a_.load(Width::Word, kRax, within);
    a_.shift(Shift::Shl, Width::Dword, kRax, kPostCycleBits);
    a_.alu(Alu::Add, Width::Qword, kRax, kNow);
    a_.aluWith(Alu::Cmp, Width::Word, within, static_cast<uint32_t>(static_cast<int16_t>(kNoHurry)));
    a_.loadIf(If::Zero, kRax, budgetEnd);
    lowerTo(budgetEnd);
    a_.store(Width::Qword, coreField(offsetof(Core, end)), kRax);
    lowerTo(kDeadline);
    a_.store(Width::Qword, kDeadline, kRax);
  }

  void setAlarm(uint32_t index) {
    const ReflexStep& step = steps_[index];
    const Operand nextDue = field(offsetof(Machine, nextDue));
    std::optional<Jump> isHeldBack;
    if (step.kind == StepKind::SetAlarm) {
      maskRewritableByte(index);
      isHeldBack = a_.jumpIf(If::NotZero);
    } else {
      a_.fromDouble(kRcx, dueField(step.address));
    }
    a_.load(Width::Word, kRax, stepField(index, offsetof(ReflexStep, value)));
    a_.alu(Alu::Add, Width::Qword, kRax, isHeldBack ? kNow : kRcx);
    a_.toDouble(kRax);
    a_.storeDouble(dueField(step.link));
    a_.lowerDouble(nextDue);
    a_.storeDouble(nextDue);
    a_.aluWith(Alu::Or, Width::Dword, field(offsetof(Machine, armedComparators)), 1U << step.link % kMaxComparators);
    lowerTo(kDeadline);
    a_.store(Width::Qword, kDeadline, kRax);
    if (isHeldBack) a_.aimHere(*isHeldBack);
  }

  // RAX becomes the less of the two.
  void lowerTo(Operand bound) {
    a_.alu(Alu::Cmp, Width::Qword, kRax, bound);
    a_.loadIf(If::Greater, kRax, bound);
  }

  void callStep(uint32_t index) {
    a_.load(Width::Qword, kRax, kNow);
    a_.set(Width::Dword, kRcx, index);
    // It only aligns the stack.
    a_.push(kRcx);
    a_.call(routines_.runStep);
    a_.pop(kRcx);
    a_.test(Width::Byte, kRax, 1);
    failIf(If::Zero);
  }

  Assembler& a_;
  const ReflexStep* steps_;
  const Routines& routines_;
  uint32_t failure_ = 0;
  // Each with the step that it goes to.
  std::vector<std::pair<Jump, uint32_t>> jumps_;
};

// Goes to the reflex whose first step is ECX. Conditional jumps are predicted on every host, which one through a
// table is not.
void emitSearch(Assembler& a, const ReflexCode& code, const uint32_t* begin, const uint32_t* end) {
  if (end - begin == 1) {
    a.jump(code.places[*begin]);
    return;
  }
  const uint32_t* middle = begin + (end - begin) / 2;
  a.aluWith(Alu::Cmp, Width::Dword, kRcx, *middle);
  a.jumpIf(If::Zero, code.places[*middle]);
  const Jump above = a.jumpIf(If::Above);
  emitSearch(a, code, begin, middle);
  a.aimHere(above);
  emitSearch(a, code, middle, end);
}

uint32_t emitRunner(Assembler& a, const Machine& machine, const ReflexCode& code) {
  std::set<uint32_t> starts;
  starts.insert(std::begin(machine.eventReflexes), std::end(machine.eventReflexes));
  starts.insert(std::begin(machine.readReflexes), std::end(machine.readReflexes));
  starts.insert(std::begin(machine.writeReflexes), std::end(machine.writeReflexes));
  for (const Comparator& comparator : machine.comparators) starts.insert(comparator.reflex % kMaxReflexSteps);
  starts.erase(0);
  const std::vector<uint32_t> firstSteps(starts.begin(), starts.end());
  const uint32_t search = a.here();
  if (!firstSteps.empty()) emitSearch(a, code, firstSteps.data(), firstSteps.data() + firstSteps.size());

  a.align(16);
  const uint32_t runner = a.here();
  a.push(kMachine);
  a.push(kCore);
  a.load(Width::Qword, kCore, kRdi);
  a.load(Width::Qword, kMachine, coreField(offsetof(Core, machine)));
  a.exchange(kRcx, kAccess);
  a.call(search);
  a.setIf(If::Zero, kRax);
  a.pop(kCore);
  a.pop(kMachine);
  a.returnToCaller();
  return runner;
}

}  // namespace

ReflexCode::ReflexCode(Assembler& a, const Machine& machine, const Routines& routines) {
  StepTranslator(a, machine, routines).translate(places);
  runner = emitRunner(a, machine, *this);
}

}  // namespace x64

#endif
