#pragma once

#include "objects.h"

namespace runtime {

// For a literal, which belongs to no heap. It counts as marked, so that no thread writes to it.
constexpr String constantString(std::u16string_view text) { return {{kind::kString, true, 0, 0}, {}, text}; }

// A template literal.
Value join(std::initializer_list<Value> parts);

// String.fromCharCode.
Value fromCharCodes(Value codes);

}  // namespace runtime
