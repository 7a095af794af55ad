// Arrays, and what they have in common with typed arrays.
#pragma once

#include <utility>

#include "views.h"

namespace runtime {

Array* makeArray(std::initializer_list<Value> items);

inline Value elementOf(const Array* array, int64_t index) {
  return RARELY(static_cast<uint64_t>(index) >= array->list.length) ? Value() : array->list.items[index];
}

void setLength(Array* array, int64_t length);

inline void setElement(Array* array, int64_t index, Value value) {
  if (RARELY(static_cast<uint64_t>(index) >= array->list.length)) setLength(array, index < 0 ? index : index + 1);
  array->list.items[index] = value;
}

// These three take either kind of list.
int64_t lengthOf(Value list);
Value elementOf(Value list, int64_t index);
void appendAll(Array* array, Value list);

// The first index and the count that a method's `start` and `end` stand for.
std::pair<int64_t, int64_t> stretchOf(int64_t length, Value start, Value end);

// The methods that either kind has. A callback is given the item and its index.
namespace list {

Array* copy(Value list);
Array* entries(Value list);
bool includes(Value list, Value item);
int64_t indexOf(Value list, Value item);
int64_t findIndex(Value list, Value test);
Value find(Value list, Value test);
bool some(Value list, Value test);
bool every(Value list, Value test);
Value reduce(Value list, Value combine, Value first);
// These give an array, whichever they are given.
Array* map(Value list, Value convert);
Array* flatMap(Value list, Value convert);
Array* filter(Value list, Value test);

}  // namespace list

namespace array {

inline int64_t push(Array* array, Value item) {
  append(array->list, item);
  return array->list.length;
}

inline Value pop(Array* array) { return array->list.length == 0 ? Value() : array->list.items[--array->list.length]; }

Value shift(Array* array);
Array* slice(Array* array, Value start = {}, Value end = {});
Array* concat(Array* array, Value more);
Array* fill(Array* array, Value value);
Array* sort(Array* array, Value compare);

}  // namespace array

}  // namespace runtime
