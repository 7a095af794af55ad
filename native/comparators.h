// Reflexes that start when a counter reaches a value. emulator/cpu/comparators.ts explains them.
#pragma once

#include "machine.h"

// Acts on all that are due. Returns false if the peripheral has to.
bool fireComparators(Core& core, int64_t cycles);

// Gives one a new value. Returns false if the peripheral has to.
bool aimComparator(Core& core, uint32_t number, uint32_t value, int64_t cycles);
