// A block is translated twice. The fast copy runs a stretch only with cycles enough for all of it. The careful copy
// tests before each instruction, and at the deadline it calls `resume`, so that a comparator need not end the block.
#pragma once

#include "context.h"

namespace x64 {

// Returns its place.
uint32_t translateBlock(Context& context, const Block& block, const Warmth* warmth);

}  // namespace x64
