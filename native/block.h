// A path through the code that is translated in one piece. It takes each jump's likelier way, and follows short calls.
#pragma once

#include <vector>

#include "block-entry.h"
#include "warmth.h"

// It is empty if the first instruction may yet change.
using Block = std::vector<BlockEntry>;

constexpr uint32_t kMaxBlockCycles = 2048;

// `warmth` has an entry for each word of memory.
Block findBlock(const Core& core, const Warmth* warmth, Instruction* first);

// For `findBlock`: fills in what follows from the ways and the joins.
void planBlock(Block& block);
