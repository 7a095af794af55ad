#include "reflex.h"

#include "comparators.h"

namespace {

bool note(Machine& machine, const ReflexStep& step, double cycle, uint32_t value) {
  if (machine.noteCount >= kMaxNotes) return false;
  machine.notes[machine.noteCount++] = {cycle, static_cast<uint32_t>(&step - machine.reflexSteps), value};
  return true;
}

bool post(Core& core, const ReflexStep& step, uint32_t written, int64_t cycles) {
  Machine& machine = *core.machine;
  if (step.value == 0) return false;
  while (step.mask == kSupersedes && machine.noteCount - 1 < kMaxNotes &&
         machine.reflexSteps[machine.notes[machine.noteCount - 1].step % kMaxReflexSteps].kind == StepKind::Post) {
    machine.noteCount--;
  }
  if (!note(machine, step, static_cast<double>(cycles), written)) return false;
  core.end =
      step.value == kNoHurry ? core.budgetEnd : std::min(core.budgetEnd, cycles + (step.value << kPostCycleBits));
  core.deadline = std::min(core.deadline, core.end);
  return true;
}

bool swap(Machine& machine, ReflexStep& step) {
  uint8_t& byte = byteAt(machine, step.link);
  if (step.value == 0) {
    byte = byteAt(machine, step.address);
    return true;
  }
  if (step.mask == step.value) return false;
  std::swap(byte, byteAt(machine, step.address + step.mask++));
  return true;
}

}  // namespace

bool runStep(REFLEX_PARAMETERS) {
  Machine& machine = *core.machine;
  const uint32_t written = access & 0xffff;
  const uint32_t address = access >> 16;
  ReflexStep& step = machine.reflexSteps[index];
  const uint8_t byte = byteAt(machine, step.address);
  switch (step.kind) {
    case StepKind::Swap:
      return swap(machine, step);
    case StepKind::ClearIndexed:
      if (byte != 0) byteAt(machine, step.link + byte) &= static_cast<uint8_t>(~step.mask);
      return byte != 0;
    case StepKind::Post:
      return post(core, step, written, cycles);
    case StepKind::Give:
      return (step.mask == 1 || machine.isSpeculating == 0) && note(machine, step, dueOf(machine, step.link), byte);
    case StepKind::SetAlarm:
      if ((byte & step.mask) == 0) setAlarm(core, step.link, static_cast<double>(cycles + step.value));
      return true;
    case StepKind::RepeatAlarm:
      setAlarm(core, step.link, dueOf(machine, step.address) + step.value);
      return true;
    case StepKind::AlignAlarm: {
      const auto due = static_cast<int64_t>(dueOf(machine, step.link));
      if (step.mask != 0) setAlarm(core, step.link, static_cast<double>(due - ((due + step.value) & step.mask)));
      return true;
    }
    default:
      if (!aimComparator(core, step.link + (address - step.address) / 2, written, cycles)) return false;
      machine.setWord(address, written);
      return true;
  }
}

bool interpretReflex(REFLEX_PARAMETERS) {
  Machine& machine = *core.machine;
  const uint32_t written = access & 0xffff;
  for (; index < kMaxReflexSteps; index++) {
    const ReflexStep& step = machine.reflexSteps[index];
    uint8_t& byte = byteAt(machine, step.address);
    switch (step.kind) {
      case StepKind::End:
        machine.reflexesRun |= step.value;
        return true;
      case StepKind::Require:
        if ((byte & step.mask) != step.value) return false;
        break;
      case StepKind::RequireUnchanged:
        if (((byte ^ written) & step.mask) != 0) return false;
        break;
      case StepKind::RequireWritten:
        if ((written >> (step.address & 15) & step.mask) != step.value) return false;
        break;
      case StepKind::JumpIf:
        if ((byte & step.mask) == step.value && step.link > index) index = step.link - 1;
        break;
      case StepKind::JumpIfWritten:
        if ((written & step.mask) == step.value && step.link > index) index = step.link - 1;
        break;
      case StepKind::Set:
        byte = static_cast<uint8_t>((byte & ~step.mask) | step.value);
        break;
      case StepKind::Copy:
        byte = static_cast<uint8_t>((byte & ~step.mask) | (written & step.mask));
        break;
      case StepKind::Move:
        byte = byteAt(machine, step.link);
        break;
      case StepKind::Request:
        if ((byte & step.mask) == step.mask) machine.pending |= 1U << (step.value & 31);
        break;
      case StepKind::Withdraw:
        machine.pending &= ~(1U << (step.value & 31));
        break;
      default:
        if (!runStep(core, cycles, index, access)) return false;
    }
  }
  return false;
}
