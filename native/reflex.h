// Steps that peripherals leave with the engine. emulator/cpu/reflex.ts explains them.
#pragma once

#include "machine.h"

// The access that starts a reflex, if one does.
struct Trigger {
  uint32_t address;
  uint32_t written;
};

// Returns false, with nothing changed, if the peripheral has to act after all. Step 0 stands for no reflex.
bool runReflex(Core& core, uint32_t firstStep, Trigger trigger, int64_t cycles);
