// Records, and properties that are not those of a compiled class.
#pragma once

#include "heap.h"

namespace runtime {

Value makeRecord(const Shape& shape, std::initializer_list<Value> values);

Value propertyOfOther(Value object, Name name, bool isConstant);

// JavaScript is asked only once for one that `isConstant`. An instance of a compiled class has none.
inline Value propertyOf(Value object, Name name, bool isConstant) {
  if (RARELY(object.kind() != kind::kRecord)) return propertyOfOther(object, name, isConstant);
  auto* record = static_cast<Record*>(object.object());
  return record->values()[record->shape->places[name]];
}

void setProperty(Value object, Name name, Value value);

// object[key], for a list too.
Value lookUp(Value object, Value key);

}  // namespace runtime
