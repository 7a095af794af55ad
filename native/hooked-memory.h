// Memory as the CPU sees it, special addresses included. A word's address must be even.
#pragma once

#include "machine.h"

uint32_t loadHooked(Core& core, const Instruction* by, int32_t left, uint32_t address, bool isByte);
void storeHooked(Core& core, const Instruction* by, int32_t left, uint32_t address, bool isByte, uint32_t value);
