// One call from JavaScript into a heap, and the values that pass between the two meanwhile.
#pragma once

#include <node_api.h>

#include <initializer_list>

#include "heap.h"

namespace runtime {

// Marks a function that wraps an Action.
constexpr napi_type_tag kActionTag = {0x6d6f746577726967, 0x6874416374696f6e};

class Crossing {
 public:
  // `bridge` is the heap's Bridge, of harness/network/bridge.ts.
  Crossing(napi_env env, napi_value bridge, Heap& heap);
  Crossing(const Crossing&) = delete;
  Crossing& operator=(const Crossing&) = delete;
  ~Crossing();

  static Crossing& current();

  napi_env env() const { return env_; }
  napi_value bridge() const { return bridge_; }

  // Throws Thrown unless the call went well.
  void check(napi_status status) const;

  // A class's instance, a function and a typed array's bytes are shared. An array and a record are copied.
  napi_value toJavaScript(Value value);
  Value fromJavaScript(napi_value value);

  // For a buffer or a foreign object, which is new.
  void keep(Object* object, napi_value value);

  // Call it last, when no value of the heap's is in use.
  void tidy();

 private:
  napi_value askBridge(const char* method, std::initializer_list<napi_value> arguments);
  napi_value number(double value);
  napi_value shared(Object* object);
  napi_value copyOf(Array* array);
  napi_value copyOf(Record* record);
  napi_value viewOf(const View* view);
  Object* known(napi_value value);
  Object* objectFrom(napi_value value, napi_valuetype type);
  String* stringFrom(napi_value value);
  Array* arrayFrom(napi_value value);
  View* viewFrom(napi_value value);

  napi_env env_;
  napi_value bridge_;
  Heap& heap_;
  // The one that this interrupts.
  Crossing* outer_;
};

}  // namespace runtime
