#pragma once

#include "code-cache.h"

// Executes instructions up to `core.deadline`, which they may move. Returns the cycle count.
int64_t runChain(Core& core, int64_t cycles);
