#include "lists.h"

#include "calls.h"

namespace runtime {

namespace {

int64_t placeIn(int64_t length, Value given, int64_t otherwise) {
  if (given.isUndefined()) return otherwise;
  const double place = math::trunc(given.number());
  const auto end = static_cast<double>(length);
  return toWhole(place < 0 ? math::max(0.0, end + place) : math::min(place, end));
}

Value callWith(Value callback, Value list, int64_t index) {
  return call(callback, elementOf(list, index), Value(index));
}

void appendFlat(Array* array, Value item) {
  if (item.kind() == kind::kArray) {
    appendAll(array, item);
  } else {
    append(array->list, item);
  }
}

}  // namespace

Array* makeArray(std::initializer_list<Value> items) {
  auto* array = heap().make<Array>();
  heap().reserve(array->list, items.size());
  for (const Value item : items) append(array->list, item);
  return array;
}

void setLength(Array* array, int64_t length) {
  if (length < 0 || length > INT32_MAX) throwTypeError("an array cannot have that length");
  while (array->list.length < length) append(array->list, Value());
  array->list.length = static_cast<uint32_t>(length);
}

int64_t lengthOf(Value list) {
  return list.kind() == kind::kArray ? expect<Array>(list)->list.length : expect<View>(list)->length;
}

Value elementOf(Value list, int64_t index) {
  return list.kind() == kind::kArray ? elementOf(expect<Array>(list), index) : elementOf(expect<View>(list), index);
}

void appendAll(Array* array, Value list) {
  const int64_t count = lengthOf(list);
  heap().reserve(array->list, static_cast<size_t>(array->list.length + count));
  for (int64_t i = 0; i < count; i++) append(array->list, elementOf(list, i));
}

std::pair<int64_t, int64_t> stretchOf(int64_t length, Value start, Value end) {
  const int64_t first = placeIn(length, start, 0);
  return {first, std::max<int64_t>(0, placeIn(length, end, length) - first)};
}

namespace list {

Array* copy(Value list) {
  Array* array = makeArray({});
  appendAll(array, list);
  return array;
}

Array* entries(Value list) {
  Array* pairs = makeArray({});
  for (int64_t i = 0; i < lengthOf(list); i++) append(pairs->list, Value(makeArray({Value(i), elementOf(list, i)})));
  return pairs;
}

bool includes(Value list, Value item) {
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) {
    if (SameKey()(elementOf(list, i), item)) return true;
  }
  return false;
}

int64_t indexOf(Value list, Value item) {
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) {
    if (areEqual(elementOf(list, i), item)) return i;
  }
  return -1;
}

int64_t findIndex(Value list, Value test) {
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) {
    if (isTruthy(callWith(test, list, i))) return i;
  }
  return -1;
}

Value find(Value list, Value test) { return elementOf(list, findIndex(list, test)); }

bool some(Value list, Value test) { return findIndex(list, test) >= 0; }

bool every(Value list, Value test) {
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) {
    if (!isTruthy(callWith(test, list, i))) return false;
  }
  return true;
}

Value reduce(Value list, Value combine, Value first) {
  Value all = first;
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) all = call(combine, all, elementOf(list, i), Value(i));
  return all;
}

Array* map(Value list, Value convert) {
  Array* converted = copy(list);
  for (uint32_t i = 0; i < converted->list.length; i++) converted->list.items[i] = callWith(convert, list, i);
  return converted;
}

Array* flatMap(Value list, Value convert) {
  Array* all = makeArray({});
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) appendFlat(all, callWith(convert, list, i));
  return all;
}

Array* filter(Value list, Value test) {
  Array* kept = makeArray({});
  for (int64_t i = 0, count = lengthOf(list); i < count; i++) {
    if (isTruthy(callWith(test, list, i))) append(kept->list, elementOf(list, i));
  }
  return kept;
}

}  // namespace list

namespace array {

Value shift(Array* array) {
  if (array->list.length > 0) std::rotate(array->list.begin(), array->list.begin() + 1, array->list.end());
  return pop(array);
}

Array* slice(Array* array, Value start, Value end) {
  const auto [first, count] = stretchOf(array->list.length, start, end);
  Array* part = makeArray({});
  for (int64_t i = first; i < first + count; i++) append(part->list, array->list.items[i]);
  return part;
}

Array* concat(Array* array, Value more) {
  Array* all = list::copy(Value(array));
  appendFlat(all, more);
  return all;
}

Array* fill(Array* array, Value value) {
  std::fill(array->list.begin(), array->list.end(), value);
  return array;
}

Array* sort(Array* array, Value compare) {
  std::vector<Value> items(array->list.begin(), array->list.end());
  std::stable_sort(items.begin(), items.end(), [&](Value a, Value b) { return call(compare, a, b).number() < 0; });
  array->list.length = 0;
  for (const Value item : items) append(array->list, item);
  return array;
}

}  // namespace array

}  // namespace runtime
