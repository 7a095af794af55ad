#pragma once

#include "machine.h"

// One call of the engine, as emulator/cpu/engine.ts describes it.
void run(Core& core);

// For a chain whose cycles have run out, or that was told to stop, with the power bits as they were. It acts on the
// comparators that are due, and returns the cycles left. The chain may go on if `core.stop` is then Nothing.
int32_t resume(Core& core, int32_t left);
