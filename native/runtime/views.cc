#include "views.h"

#include "host.h"
#include "lists.h"

namespace runtime {

namespace {

// Calls `use` with its elements.
template <typename Use>
auto withElements(const View* view, Use use) {
  switch (view->kind) {
    case kind::kUint8Array:
      return use(static_cast<const Uint8Array*>(view)->elements());
    case kind::kUint16Array:
      return use(static_cast<const Uint16Array*>(view)->elements());
    case kind::kUint32Array:
      return use(static_cast<const Uint32Array*>(view)->elements());
    case kind::kInt32Array:
      return use(static_cast<const Int32Array*>(view)->elements());
    default:
      return use(static_cast<const Float64Array*>(view)->elements());
  }
}

int64_t elementBytes(Kind kind) {
  constexpr std::array<int64_t, 5> kBytes = {1, 2, 4, 4, 8};
  return kBytes[kind - View::kKind];
}

View* makeEmpty(Kind kind, int64_t length) {
  return makeView(kind, host::makeBuffer(length * elementBytes(kind)), 0, length);
}

template <typename Type>
View* allocate() {
  return heap().make<Type>();
}

}  // namespace

View* makeView(Kind kind, Buffer* buffer, int64_t byteOffset, int64_t length) {
  const int64_t size = elementBytes(kind);
  if (byteOffset < 0 || byteOffset % size != 0 || length < 0 || byteOffset + length * size > buffer->byteLength) {
    throwTypeError("a typed array does not fit its buffer");
  }
  constexpr std::array kAllocators = {allocate<Uint8Array>, allocate<Uint16Array>, allocate<Uint32Array>,
                                      allocate<Int32Array>, allocate<Float64Array>};
  View* view = kAllocators[kind - View::kKind]();
  view->bytes = buffer->bytes + byteOffset;
  view->length = length;
  view->buffer = buffer;
  return view;
}

View* constructView(Kind kind, Value source, Value byteOffset, Value length) {
  if (source.isNumber()) return makeEmpty(kind, toIndex(source.number()));
  if (source.kind() != kind::kBuffer) {
    View* view = makeEmpty(kind, lengthOf(source));
    view::set(view, source);
    return view;
  }
  auto* buffer = expect<Buffer>(source);
  const int64_t offset = toWhole(byteOffset.number());
  const int64_t rest = (buffer->byteLength - offset) / elementBytes(kind);
  return makeView(kind, buffer, offset, length.isUndefined() ? rest : toWhole(length.number()));
}

Value elementOf(const View* view, int64_t index) {
  return withElements(view, [&](auto elements) { return elements.has(index) ? Value(elements.get(index)) : Value(); });
}

void setElement(View* view, int64_t index, Value value) {
  withElements(view, [&](auto elements) {
    if constexpr (std::is_same_v<decltype(elements), Elements<double>>) {
      elements.set(index, value.number());
    } else {
      elements.set(index, toWhole(value.number()));
    }
  });
}

namespace view {

View* fill(View* view, Value value, Value start, Value end) {
  const auto [first, count] = stretchOf(view->length, start, end);
  if (count == 0) return view;
  setElement(view, first, value);
  const int64_t size = elementBytes(view->kind);
  uint8_t* bytes = view->bytes + first * size;
  for (int64_t done = size; done < count * size; done *= 2) {
    std::copy_n(bytes, std::min(done, count * size - done), bytes + done);
  }
  return view;
}

void set(View* view, Value source, Value offset) {
  const int64_t first = toWhole(offset.number());
  const int64_t count = lengthOf(source);
  if (first < 0 || first + count > view->length)
    throwTypeError("a list does not fit the typed array that it is put in");
  if (source.kind() == view->kind && count > 0) {
    const int64_t size = elementBytes(view->kind);
    std::memmove(view->bytes + first * size, expect<View>(source)->bytes, static_cast<size_t>(count * size));
    return;
  }
  const Array* items = list::copy(source);
  for (int64_t i = 0; i < count; i++) setElement(view, first + i, items->list.items[i]);
}

View* subarray(View* view, Value start, Value end) {
  const auto [first, count] = stretchOf(view->length, start, end);
  return makeView(view->kind, view->buffer, view->bytes - view->buffer->bytes + first * elementBytes(view->kind),
                  count);
}

View* slice(View* view, Value start, Value end) { return constructView(view->kind, Value(subarray(view, start, end))); }

View* reverse(View* view) {
  const Array* items = list::copy(Value(view));
  for (int64_t i = 0; i < view->length; i++) setElement(view, i, items->list.items[view->length - 1 - i]);
  return view;
}

}  // namespace view

}  // namespace runtime
