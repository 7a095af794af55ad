// Steps that peripherals leave with the engine. emulator/cpu/reflex.ts explains them.
#pragma once

#include "core.h"

constexpr uint8_t kSupersedes = 1;
constexpr uint16_t kNoHurry = 0xffff;
constexpr uint8_t kPostCycleBits = 8;

constexpr uint32_t accessOf(uint32_t address, uint32_t written) { return address << 16 | written; }

// Runs the steps from `index` on.
bool interpretReflex(REFLEX_PARAMETERS);

// Runs only that step, which must be Swap or of a later kind.
bool runStep(REFLEX_PARAMETERS);

// Whether its peripheral may rewrite anything but its link.
constexpr bool isRewritable(StepKind kind) {
  return kind == StepKind::Require || kind == StepKind::Swap || kind == StepKind::Post || kind == StepKind::SetAlarm ||
         kind == StepKind::RepeatAlarm;
}

// A step's byte, counted from the first cell. Any address lies in the buffer.
constexpr uint16_t fromFirstCell(uint32_t address) { return static_cast<uint16_t>(address + kReflexCells); }

// Returns false, with nothing changed, if the peripheral has to act after all. Step 0 stands for no reflex.
inline bool runReflex(Core& core, uint32_t firstStep, int64_t cycles, uint32_t access = 0) {
  if (firstStep == 0) return false;
  const bool isEmpty = core.machine->reflexSteps[firstStep % kMaxReflexSteps].kind == StepKind::End;
  return (isEmpty ? interpretReflex : core.reflexRunner)(core, cycles, firstStep, access);
}
