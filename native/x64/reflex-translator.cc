#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include <iterator>
#include <set>
#include <utility>
#include <vector>

#include "../reflex.h"
#include "reflex-translator.h"

namespace x64 {

namespace {

constexpr Operand kNoteCount = field(offsetof(Machine, noteCount));
constexpr int32_t kFirstCell = sizeof(Machine) - kReflexCells;

constexpr Operand byteOf(uint32_t address) { return at(kMachine, kFirstCell + fromFirstCell(address)); }

// ECX is twice the number of notes.
constexpr Operand noteField(size_t offset, int32_t back = 0) {
  static_assert(sizeof(Note) == 16);
  return {kMachine, kRcx, static_cast<int32_t>(offsetof(Machine, notes) + offset) - 16 * back, 3};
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
        return failIf(opposite(testBits(byte, step.mask, step.value)));
      case StepKind::RequireUnchanged:
        maskChangedBits(locateRegister(), step.value);
        return failIf(If::NotZero);
      case StepKind::RequireWritten:
        a_.load(Width::Word, kRax, kAccess);
        if ((step.address & 15) != 0) a_.shift(Shift::Shr, Width::Dword, kRax, step.address & 15);
        return failIf(opposite(testBits(kRax, step.mask, step.value)));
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
      case StepKind::Store: {
        const Operand accessed = locateRegister();
        maskChangedBits(accessed, step.value);
        return a_.aluInto(Alu::Xor, widthFor(step.value), accessed, kRax);
      }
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
        return post(step);
      case StepKind::Give:
        return give(step);
      case StepKind::Swap:
        return swap(step);
      case StepKind::SetAlarm:
      case StepKind::RepeatAlarm:
        return setAlarm(step);
      case StepKind::AlignAlarm: {
        a_.aluWith(Alu::Cmp, Width::Byte, byte, 0);
        const Jump isAligned = a_.jumpIf(If::Zero);
        callStep(index);
        return a_.aimHere(isAligned);
      }
      default:
        return callStep(index);
    }
  }

  void failIf(If condition) { a_.jumpIf(condition, failure_); }

  // Returns the condition on which the masked byte has the value.
  If testBits(Operand byte, uint32_t mask, uint32_t value) {
    const bool isOneBit = mask != 0 && (mask & (mask - 1)) == 0;
    if (value == 0 || (isOneBit && value == mask)) {
      a_.test(Width::Byte, byte, mask);
      return value == 0 ? If::Zero : If::NotZero;
    }
    if (mask == 0xff && value <= 0xff) {
      a_.aluWith(Alu::Cmp, Width::Byte, byte, value);
      return If::Zero;
    }
    a_.load(Width::Byte, kRax, byte);
    a_.aluWith(Alu::And, Width::Dword, kRax, mask);
    a_.aluWith(Alu::Cmp, Width::Dword, kRax, value);
    return If::Zero;
  }

  void jumpIf(const ReflexStep& step) {
    const Operand byte = step.kind == StepKind::JumpIf ? byteOf(step.address) : kAccess;
    const bool isSure = step.mask == 0 && step.value == 0;
    jumps_.emplace_back(isSure ? a_.jump() : a_.jumpIf(testBits(byte, step.mask, step.value)), step.link);
  }

  // EAX is an address, counted from the first cell.
  Operand locateByte() {
    a_.load(Width::Word, kRax, kRax);
    return {kMachine, kRax, kFirstCell};
  }

  Operand locateRegister() {
    a_.load(Width::Dword, kRcx, kAccess);
    a_.shift(Shift::Shr, Width::Dword, kRcx, 16);
    return memoryAt(kRcx, 0);
  }

  static Width widthFor(uint32_t mask) { return mask > 0xff ? Width::Word : Width::Byte; }

  void maskChangedBits(Operand held, uint32_t mask) {
    a_.load(widthFor(mask), kRax, held);
    a_.alu(Alu::Xor, Width::Dword, kRax, kAccess);
    a_.aluWith(Alu::And, Width::Dword, kRax, mask);
  }

  void set(Operand byte, uint32_t mask, uint32_t value) {
    if (mask == 0xff) return a_.set(Width::Byte, byte, value);
    if ((mask & ~value) != 0) a_.aluWith(Alu::And, Width::Byte, byte, ~mask);
    if (value != 0) a_.aluWith(Alu::Or, Width::Byte, byte, value);
  }

  void request(const ReflexStep& step) {
    const Jump disabled = a_.jumpIf(opposite(testBits(byteOf(step.address), step.mask, step.mask)));
    a_.aluWith(Alu::Or, Width::Dword, kPending, 1U << (step.value & 31));
    a_.set(Width::Qword, kDeadline, 0);
    a_.aimHere(disabled);
  }

  void clearIndexed(const ReflexStep& step) {
    a_.load(Width::Byte, kRax, byteOf(step.address));
    a_.aluWith(Alu::Cmp, Width::Dword, kRax, 0);
    failIf(If::Zero);
    a_.aluWith(Alu::Add, Width::Dword, kRax, fromFirstCell(step.link));
    a_.aluWith(Alu::And, Width::Byte, locateByte(), ~uint32_t{step.mask});
  }

  void swap(const ReflexStep& step) {
    const Operand used = byteOf(step.address + stream::kUsed);
    const Operand length = byteOf(step.address + stream::kLength);
    const Operand byte = byteOf(step.link);
    a_.aluWith(Alu::Cmp, Width::Byte, length, stream::kEndless);
    const Jump isEndless = a_.jumpIf(If::Zero);
    a_.load(Width::Byte, kRax, used);
    a_.alu(Alu::Cmp, Width::Byte, kRax, length);
    failIf(If::Zero);
    a_.aluWith(Alu::Add, Width::Byte, used, 1);
    a_.aluWith(Alu::Add, Width::Dword, kRax, fromFirstCell(step.address + stream::kBytes));
    const Operand other = locateByte();
    a_.load(Width::Byte, kRcx, other);
    a_.alu(Alu::Xor, Width::Byte, kRcx, byte);
    a_.aluInto(Alu::Xor, Width::Byte, other, kRcx);
    a_.aluInto(Alu::Xor, Width::Byte, byte, kRcx);
    const uint32_t back = a_.here();
    a_.aim(isEndless, a_.in(Section::Cold, [&] {
      a_.load(Width::Byte, kRax, byteOf(step.address + stream::kBytes));
      a_.store(Width::Byte, byte, kRax);
      a_.jump(back);
    }));
  }

  void countNotes() {
    a_.load(Width::Dword, kRcx, kNoteCount);
    a_.aluWith(Alu::Cmp, Width::Dword, kRcx, kMaxNotes);
    failIf(If::Above);
    a_.alu(Alu::Add, Width::Dword, kRcx, kRcx);
  }

  // After `countNotes`, with the cycle in XMM0 and the value in EAX.
  void addNote(uint32_t tag) {
    a_.aluWith(Alu::Cmp, Width::Dword, kRcx, 2 * kMaxNotes);
    failIf(If::Zero);
    a_.storeDouble(noteField(offsetof(Note, cycle)));
    a_.set(Width::Dword, noteField(offsetof(Note, tag)), tag);
    a_.store(Width::Dword, noteField(offsetof(Note, value)), kRax);
    a_.shift(Shift::Shr, Width::Dword, kRcx, 1);
    a_.aluWith(Alu::Add, Width::Dword, kRcx, 1);
    a_.store(Width::Dword, kNoteCount, kRcx);
  }

  void give(const ReflexStep& step) {
    if ((step.value & tag::kForetold) == 0) {
      a_.aluWith(Alu::Cmp, Width::Dword, field(offsetof(Machine, isSpeculating)), 0);
      failIf(If::NotZero);
    }
    countNotes();
    a_.loadDouble(dueField(step.link));
    a_.load(Width::Byte, kRax, byteOf(step.address));
    addNote(step.value);
  }

  void post(const ReflexStep& step) {
    const Operand within = byteOf(step.address);
    a_.aluWith(Alu::Cmp, Width::Word, within, 0);
    failIf(If::Zero);
    countNotes();
    if (step.mask == kSupersedes) {
      a_.aluWith(Alu::Add, Width::Dword, kRcx, 2);
      const uint32_t dropOne = a_.here();
      a_.aluWith(Alu::Sub, Width::Dword, kRcx, 2);
      const Jump noneLeft = a_.jumpIf(If::Zero);
      a_.test(Width::Byte, noteField(offsetof(Note, tag), 1), tag::kPosted);
      a_.jumpIf(If::NotZero, dropOne);
      a_.aimHere(noneLeft);
    }
    a_.toDouble(kNow);
    a_.load(Width::Word, kRax, kAccess);
    addNote(step.value);

    const Operand budgetEnd = coreField(offsetof(Core, budgetEnd));
    a_.load(Width::Word, kRax, within);
    a_.shift(Shift::Shl, Width::Dword, kRax, kPostCycleBits);
    a_.alu(Alu::Add, Width::Qword, kRax, kNow);
    a_.aluWith(Alu::Cmp, Width::Word, within, static_cast<uint32_t>(static_cast<int16_t>(kNoHurry)));
    a_.loadIf(If::Zero, kRax, budgetEnd);
    lowerTo(budgetEnd);
    a_.store(Width::Qword, kEnd, kRax);
    lowerTo(kDeadline);
    a_.store(Width::Qword, kDeadline, kRax);
  }

  void setAlarm(const ReflexStep& step) {
    const bool repeats = step.kind == StepKind::RepeatAlarm;
    if (repeats) a_.fromDouble(kRcx, dueField(step.value));
    a_.load(Width::Word, kRax, byteOf(step.address));
    a_.alu(Alu::Add, Width::Qword, kRax, repeats ? kRcx : kNow);
    a_.toDouble(kRax);
    a_.storeDouble(dueField(step.link));
    a_.lowerDouble(kNextDue);
    a_.storeDouble(kNextDue);
    a_.aluWith(Alu::Or, Width::Dword, kArmed, 1U << step.link % kMaxComparators);
    lowerTo(kDeadline);
    a_.store(Width::Qword, kDeadline, kRax);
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
  for (const Comparator& comparator : machine.comparators) starts.insert(comparator.reflex);
  starts.erase(0);
  starts.erase(starts.lower_bound(kMaxReflexSteps), starts.end());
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
