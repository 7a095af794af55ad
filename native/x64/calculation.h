// The operations that set flags.
#pragma once

#include "context.h"

namespace x64 {

struct Calculation {
  Op op;
  Size size;
  bool keepsCarry;
  bool keepsOtherFlags;
};

// Replaces `value` by the result, unless the operation only tests. For all but 20 bits, what lies above stays. A source
// in a register that is not the CPU's must be in kRightOperand. Follow it with `keepFlags`, and with nothing between
// that changes the host's.
void calculate(Context& context, const Calculation& calculation, Reg value, Source source);

// Uses RAX.
void keepFlags(Context& context, const Calculation& calculation, Reg result);

}  // namespace x64
