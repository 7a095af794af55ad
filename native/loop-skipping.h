// Skips the rounds of the loops that loops.h recognises.
#pragma once

#include "core.h"
#include "loops.h"

// Each is called when the jump at `address` has been taken and paid for, and returns the cycle count.
int64_t skipPolling(Core& core, int64_t cycles, uint32_t address, Loop loop);
int64_t skipDelay(Core& core, int64_t cycles, uint32_t address, Loop loop);
