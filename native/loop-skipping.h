// Skips the rounds of the loops that loops.h recognises.
#pragma once

#include "machine.h"

// Each is called when `jump` has been taken and paid for, and returns the cycles then left. A round takes `round`.
int32_t skipPolling(Core& core, const Instruction* jump, int32_t left, int32_t round, uint32_t);
int32_t skipDelay(Core& core, const Instruction* jump, int32_t left, int32_t round, uint32_t counterRegister);
