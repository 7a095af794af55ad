#pragma once

#include "code-cache.h"

CodeCache* newCodeCache(uint32_t memorySize);

// Executes instructions up to `core.deadline`, which they may move, or until one sets `core.stop`. Returns the cycles
// left.
int32_t runChain(Core& core, int32_t left);

// For translated blocks: the handler that runs this one instruction, and the one that ends a chain before it.
Handler interpreterFor(const Instruction& instruction);
int32_t leaveHere(HANDLER_PARAMETERS);
