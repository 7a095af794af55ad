// Steps that peripherals leave with the engine. emulator/cpu/reflex.ts explains them.
#pragma once

#include "machine.h"

struct Trigger {
  uint32_t address;
  uint32_t written;
};

// Returns false if the access has to be logged after all.
bool startReflex(Core& core, uint32_t firstStep, Trigger trigger, int64_t cycles);

// Goes on from the wait that has fallen due. Returns false if the peripheral has to.
bool continueReflex(Core& core, int64_t cycles);

// For one that no access starts, and that does not wait. Returns false if there is none, or it fails.
bool runPlainReflex(Core& core, uint32_t firstStep);
