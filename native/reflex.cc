#include "reflex.h"

#include "comparators.h"

namespace {

uint32_t wordAt(Machine& machine, uint32_t address) {
  return byteAt(machine, address) | static_cast<uint32_t>(byteAt(machine, address + 1)) << 8;
}

bool note(Machine& machine, uint32_t tag, double cycle, uint32_t value) {
  if (machine.noteCount >= kMaxNotes) return false;
  machine.notes[machine.noteCount++] = {cycle, tag, value};
  return true;
}

bool post(Core& core, const ReflexStep& step, uint32_t written, int64_t cycles) {
  Machine& machine = *core.machine;
  const uint32_t within = wordAt(machine, step.address);
  if (within == 0) return false;
  while (step.mask == kSupersedes && machine.noteCount - 1 < kMaxNotes &&
         (machine.notes[machine.noteCount - 1].tag & tag::kPosted) != 0) {
    machine.noteCount--;
  }
  if (!note(machine, step.value, static_cast<double>(cycles), written)) return false;
  core.end = within == kNoHurry ? core.budgetEnd : std::min(core.budgetEnd, cycles + (within << kPostCycleBits));
  core.deadline = std::min(core.deadline, core.end);
  return true;
}

bool swap(Machine& machine, const ReflexStep& step) {
  uint8_t& byte = byteAt(machine, step.link);
  uint8_t& used = byteAt(machine, step.address + stream::kUsed);
  const uint8_t length = byteAt(machine, step.address + stream::kLength);
  if (length == stream::kEndless) {
    byte = byteAt(machine, step.address + stream::kBytes);
    return true;
  }
  if (used == length) return false;
  std::swap(byte, byteAt(machine, step.address + stream::kBytes + used++));
  return true;
}

}  // namespace

EventGuards eventGuardsOf(const Machine& machine) {
  EventGuards guards = {};
  for (uint32_t event = 0; event < kEvents; event++) {
    const uint32_t first = machine.eventReflexes[event];
    if (first == 0 || first + 1 >= kMaxReflexSteps) continue;
    const ReflexStep& step = machine.reflexSteps[first];
    const bool hasGuard = step.kind == StepKind::Require;
    const ReflexStep& last = machine.reflexSteps[hasGuard ? first + 1 : first];
    if (last.kind != StepKind::End || last.value != 0) continue;
    guards[event] = hasGuard ? EventGuard{true, step.mask, step.value, step.address} : EventGuard{true, 0, 0, 0};
  }
  return guards;
}

bool runStep(REFLEX_PARAMETERS) {
  Machine& machine = *core.machine;
  const uint32_t written = access & 0xffff;
  const uint32_t address = access >> 16;
  const ReflexStep& step = machine.reflexSteps[index];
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
      return ((step.value & tag::kForetold) != 0 || machine.isSpeculating == 0) &&
             note(machine, step.value, dueOf(machine, step.link), byte);
    case StepKind::SetAlarm:
      setAlarm(core, step.link, static_cast<double>(cycles + wordAt(machine, step.address)));
      return true;
    case StepKind::RepeatAlarm:
      setAlarm(core, step.link, dueOf(machine, step.value) + wordAt(machine, step.address));
      return true;
    case StepKind::Aim:
      if (!aimComparator(core, step.link + (address - step.address) / 2, written, cycles)) return false;
      machine.setWord(address, written);
      return true;
    case StepKind::AlignAlarm: {
      const auto due = static_cast<int64_t>(dueOf(machine, step.link));
      const int64_t early = (due + byteAt(machine, step.address + 1)) & byte;
      if (byte != 0) setAlarm(core, step.link, static_cast<double>(due - early));
      return true;
    }
    default:
      return false;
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
        if (((wordAt(machine, access >> 16) ^ written) & step.value) != 0) return false;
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
      case StepKind::Store: {
        const uint32_t held = wordAt(machine, access >> 16);
        machine.setWord(access >> 16, held ^ ((held ^ written) & step.value));
        break;
      }
      case StepKind::Move:
        byte = byteAt(machine, step.link);
        break;
      case StepKind::Request:
        if ((byte & step.mask) != step.mask) break;
        machine.pending |= 1U << (step.value & 31);
        core.deadline = 0;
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
