#pragma once

#include "core.h"

// One call of the engine, as emulator/cpu/engine.ts describes it.
void run(Core& core);

// For a block that has reached the deadline with `core.stop` at Nothing. It acts on the comparators that are due, and
// returns whether the block may go on to a new deadline.
bool resume(Core& core, int64_t cycles);
