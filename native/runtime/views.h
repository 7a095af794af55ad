// Typed arrays.
#pragma once

#include "heap.h"
#include "numbers.h"

namespace runtime {

// A read past the end gives what undefined would be as a number of its type, and a write there does nothing.
template <typename Element>
struct Elements {
  using Number = std::conditional_t<std::is_integral_v<Element>, int64_t, double>;

  uint8_t* bytes;
  int64_t length;

  bool has(int64_t index) const { return static_cast<uint64_t>(index) < static_cast<uint64_t>(length); }

  Number get(int64_t index) const {
    Element element = std::numeric_limits<Element>::quiet_NaN();
    if (!RARELY(!has(index))) std::memcpy(&element, bytes + index * sizeof(Element), sizeof(Element));
    return element;
  }

  void set(int64_t index, Number number) const {
    const auto element = static_cast<Element>(number);
    if (!RARELY(!has(index))) std::memcpy(bytes + index * sizeof(Element), &element, sizeof(Element));
  }
};

template <typename Element, Kind kOwnKind>
struct Typed : View {
  static constexpr Kind kKind = kOwnKind;
  static constexpr Kind kLastKind = kOwnKind;

  Elements<Element> elements() const { return {bytes, length}; }
};

// For a loop, which may have been given undefined and not use it.
template <typename Element, Kind kKind>
Elements<Element> elementsOrNone(const Typed<Element, kKind>* view) {
  return view == nullptr ? Elements<Element>{nullptr, 0} : view->elements();
}

using Uint8Array = Typed<uint8_t, kind::kUint8Array>;
using Uint16Array = Typed<uint16_t, kind::kUint16Array>;
using Uint32Array = Typed<uint32_t, kind::kUint32Array>;
using Int32Array = Typed<int32_t, kind::kInt32Array>;
using Float64Array = Typed<double, kind::kFloat64Array>;

View* makeView(Kind kind, Buffer* buffer, int64_t byteOffset, int64_t length);

// The constructor, with a length, a list or a buffer first.
View* constructView(Kind kind, Value source, Value byteOffset = {}, Value length = {});

Value elementOf(const View* view, int64_t index);
void setElement(View* view, int64_t index, Value value);

// Their methods.
namespace view {

View* fill(View* view, Value value, Value start = {}, Value end = {});
void set(View* view, Value source, Value offset = {});
View* subarray(View* view, Value start = {}, Value end = {});
View* slice(View* view, Value start = {}, Value end = {});
View* reverse(View* view);

}  // namespace view

}  // namespace runtime
