#pragma once

#include "code-cache.h"

CodeCache* newCodeCache(uint32_t memorySize);

// Executes instructions from cycle `cycles` up to `end`, or until one sets `core.stop`. Returns the cycle reached.
int64_t runChain(Core& core, int64_t cycles, int64_t end);

// For translated blocks: the handler that runs this one instruction, the one that counts it as well, and the one that
// ends a chain before it.
Handler interpreterFor(const Instruction& instruction);
int32_t countAndInterpret(HANDLER_PARAMETERS);
int32_t leaveHere(HANDLER_PARAMETERS);
