// Closures, and calls whose target is not known until they are made.
#pragma once

#include "heap.h"
#include "host.h"

namespace runtime {

inline Value makeClosure(Code code, std::initializer_list<Value> captured) {
  auto* closure = heap().make<Closure>(captured.size());
  closure->code = code;
  std::copy(captured.begin(), captured.end(), closure->captured());
  return Value(closure);
}

inline Value call(Value function, Value a = {}, Value b = {}, Value c = {}, Value d = {}, Value e = {}) {
  if (RARELY(!is<Callable>(function.kind()))) throwTypeError("a value that is called is no function");
  return static_cast<Callable*>(function.object())->code(function.object(), a, b, c, d, e);
}

// Only a function of JavaScript's own can use its receiver.
inline Value callOn(Value receiver, Value function, Value a = {}, Value b = {}, Value c = {}, Value d = {},
                    Value e = {}) {
  auto* foreign = function.kind() == kind::kForeign ? static_cast<Foreign*>(function.object()) : nullptr;
  if (foreign != nullptr && foreign->action == nullptr) return host::call(foreign, receiver, {a, b, c, d, e});
  return call(function, a, b, c, d, e);
}

}  // namespace runtime
