#pragma once

#include "machine.h"

// One call of the engine, as emulator/cpu/engine.ts describes it.
void run(Core& core);
