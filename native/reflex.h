// Steps that peripherals leave with the engine. emulator/cpu/reflex.ts explains them.
#pragma once

#include "machine.h"

// Runs the steps from `index` on. `written` and `address` are those of the access that starts it, if one does.
bool interpretReflex(REFLEX_PARAMETERS);

// Runs only that step, which must be one for which `isSimple` is false.
bool runStep(REFLEX_PARAMETERS);

// Whether a step only tests or changes bytes and requests.
constexpr bool isSimple(StepKind kind) { return kind < StepKind::Swap; }

// Whether its peripheral never rewrites it.
constexpr bool isFixed(StepKind kind) { return isSimple(kind) && kind != StepKind::Require; }

// A step's byte, counted from the first cell. Any address lies in the buffer.
constexpr uint16_t fromFirstCell(uint32_t address) { return static_cast<uint16_t>(address + kReflexCells); }

// Returns false, with nothing changed, if the peripheral has to act after all. Step 0 stands for no reflex.
inline bool runReflex(Core& core, uint32_t firstStep, int64_t cycles, uint32_t address = 0, uint32_t written = 0) {
  return firstStep != 0 && core.reflexRunner(*core.machine, firstStep, written, cycles, core, address);
}
