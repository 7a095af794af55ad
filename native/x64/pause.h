// What a block does at its deadline.
#pragma once

#include "reflex-translator.h"

namespace x64 {

// Returns the place of code that does what `resume` does, with the cycle count in kNow, and says Zero if the block may
// go on. It keeps neither RDX nor RSI.
uint32_t emitPause(Assembler& a, const Core& core, const Routines& routines, const ReflexCode& reflexes);

}  // namespace x64
