// Memory as the CPU sees it, special addresses included. A word's address must be even.
#pragma once

#include "core.h"

uint32_t loadHooked(Core& core, const Instruction* by, int64_t cycles, uint32_t address, bool isByte);
void storeHooked(Core& core, const Instruction* by, int64_t cycles, uint32_t address, bool isByte, uint32_t value);

// The parts of those that a block calls for an address whose hooks it knows.
void refreshCounter(Core& core, int64_t cycles, uint32_t address);
void writeMultiplier(Core& core, int64_t cycles, uint32_t address, uint32_t value);

constexpr uint32_t counterOf(uint8_t hooks) { return hooks & hook::kCounter0 ? 0 : 1; }
