#include "reflex.h"

#include "comparators.h"

namespace {

constexpr uint8_t kSupersedes = 1;
constexpr uint16_t kNoHurry = 0xffff;
constexpr int64_t kPostCycles = 256;

bool post(Core& core, const ReflexStep& step, Trigger trigger, int64_t cycles) {
  Machine& machine = *core.machine;
  const uint32_t place = step.mask == kSupersedes ? 0 : machine.postedCount;
  if (step.value == 0 || place >= kMaxPosted) return false;
  machine.posted[place] = {static_cast<double>(cycles), static_cast<uint16_t>(&step - machine.reflexSteps),
                           static_cast<uint16_t>(trigger.address), static_cast<uint16_t>(trigger.written), 0};
  machine.postedCount = place + 1;
  core.end = step.value == kNoHurry ? core.budgetEnd : std::min(core.budgetEnd, cycles + step.value * kPostCycles);
  if (core.end < core.deadline) core.stop = std::max(core.stop, Stop::Chain);
  return true;
}

enum class Outcome : uint8_t { Failed, Waits, Ended };

ALWAYS_INLINE Outcome runSteps(Core& core, uint32_t first, Trigger trigger, int64_t cycles) {
  Machine& machine = *core.machine;
  const uint32_t written = trigger.written;
  for (uint32_t index = first; index < kMaxReflexSteps; index++) {
    ReflexStep& step = machine.reflexSteps[index];
    uint8_t& byte = machine.memory()[std::max<int32_t>(step.address, -kReflexCells)];
    // The two common kinds are spared the switch's indirect jump.
    if (step.kind == StepKind::Require) {
      if ((byte & step.mask) != step.value) return Outcome::Failed;
      continue;
    }
    if (step.kind == StepKind::Set) {
      byte = static_cast<uint8_t>((byte & ~step.mask) | step.value);
      continue;
    }
    switch (step.kind) {
      case StepKind::RequireUnchanged:
        if (((byte ^ written) & step.mask) != 0) return Outcome::Failed;
        break;
      case StepKind::RequireWritten:
        if ((written >> (step.address & 15) & step.mask) != step.value) return Outcome::Failed;
        break;
      case StepKind::Copy:
        byte = static_cast<uint8_t>((byte & ~step.mask) | (written & step.mask));
        break;
      case StepKind::Post:
        if (!post(core, step, trigger, cycles)) return Outcome::Failed;
        break;
      case StepKind::Otherwise:
        if ((written & step.mask) == 0 && step.value > index) index = step.value - 1;
        break;
      case StepKind::Request:
        machine.pending = (machine.pending & ~(1U << (step.mask & 31))) | uint32_t{step.value} << (step.mask & 31);
        break;
      case StepKind::ClearIndexed:
        if (byte == 0) return Outcome::Failed;
        machine.memory()[(step.value + byte) & 0xffff] &= static_cast<uint8_t>(~step.mask);
        break;
      case StepKind::Aim:
        if (!aimComparator(core, step.mask + (trigger.address - step.address) / 2, written, cycles))
          return Outcome::Failed;
        machine.setWord(trigger.address, written);
        break;
      case StepKind::Take:
        if (step.value == 0) break;
        if (step.mask == step.value || step.bit >= kMaxReflexSteps) return Outcome::Failed;
        machine.reflexSteps[step.bit].value = (&byte)[step.mask++];
        break;
      case StepKind::Wait:
      case StepKind::WaitOn:
        machine.reflexDue =
            (step.kind == StepKind::Wait ? static_cast<double>(cycles) : machine.reflexDue) + step.value;
        machine.waitingStep = index;
        return Outcome::Waits;
      default:
        return Outcome::Ended;
    }
  }
  return Outcome::Failed;
}

}  // namespace

bool startReflex(Core& core, uint32_t firstStep, Trigger trigger, int64_t cycles) {
  Machine& machine = *core.machine;
  if (machine.waitingStep != 0 || machine.accessCount != 0) return false;
  const Outcome outcome = runSteps(core, firstStep, trigger, cycles);
  if (outcome == Outcome::Failed) return false;
  machine.reflexesRun |= machine.reflexSteps[firstStep].bit;
  if (outcome == Outcome::Waits) core.stop = std::max(core.stop, Stop::Chain);
  return true;
}

bool continueReflex(Core& core, int64_t cycles) {
  const Outcome outcome = runSteps(core, core.machine->waitingStep + 1, {0, 0}, cycles);
  if (outcome == Outcome::Ended) core.machine->waitingStep = 0;
  return outcome != Outcome::Failed;
}

bool runPlainReflex(Core& core, uint32_t firstStep) {
  return firstStep != 0 && runSteps(core, firstStep, {0, 0}, 0) == Outcome::Ended;
}
