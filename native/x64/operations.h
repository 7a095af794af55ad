// What one instruction of a block does to registers, flags and memory. Where it goes next is the translator's concern.
#pragma once

#include "context.h"

namespace x64 {

// The stack must have been tested. A branch leaves its target in ECX, unless that is a constant.
void emitOperation(Context& context, const BlockEntry& entry, bool keepsAllFlags);

}  // namespace x64
