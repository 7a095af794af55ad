#include "texts.h"

#include <string>

#include "host.h"
#include "lists.h"

namespace runtime {

Value join(std::initializer_list<Value> parts) {
  std::u16string text;
  for (const Value part : parts) {
    const int64_t whole = part.isNumber() ? toIndex(part.number()) : -1;
    if (whole >= 0) {
      const std::string digits = std::to_string(whole);
      text.append(digits.begin(), digits.end());
    } else {
      text += (part.kind() == kind::kString ? expect<String>(part) : host::toString(part))->text;
    }
  }
  return Value(heap().makeString(text));
}

Value fromCharCodes(Value codes) {
  std::u16string text;
  for (int64_t i = 0, count = lengthOf(codes); i < count; i++) {
    text += static_cast<char16_t>(toWhole(elementOf(codes, i).number()));
  }
  return Value(heap().makeString(text));
}

}  // namespace runtime
