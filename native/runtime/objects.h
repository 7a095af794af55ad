// The objects that are not instances of a compiled class.
#pragma once

#include <array>
#include <initializer_list>
#include <string_view>
#include <unordered_map>

#include "value.h"

namespace runtime {

template <Kind kFirst, Kind kLast = kFirst>
struct Kinds {
  static constexpr Kind kKind = kFirst;
  static constexpr Kind kLastKind = kLast;
};

// Its memory is the pool's.
template <typename Item>
struct List {
  Item* items;
  uint32_t length, capacity;

  Item* begin() const { return items; }
  Item* end() const { return items + length; }
};

struct String : Object, Kinds<kind::kString> {
  std::u16string_view text;
};

struct Array : Object, Kinds<kind::kArray> {
  List<Value> list;
};

struct SameKey {
  size_t operator()(Value key) const;
  bool operator()(Value a, Value b) const;
};

// A Map or a Set. It keeps no order, so compiled code cannot iterate over one.
struct Table : Object, Kinds<kind::kTable> {
  std::unordered_map<Value, Value, SameKey, SameKey> entries;
};

// The number of a property's name.
using Name = uint16_t;
constexpr size_t kMaxNames = 512;

struct Shape {
  // By name, from 1, or 0 for one that is absent.
  std::array<uint8_t, kMaxNames> places = {};
  std::array<Name, 32> names = {};
  uint8_t count = 0;

  constexpr Shape(std::initializer_list<Name> all) {
    for (const Name name : all) {
      names[count] = name;
      places[name] = ++count;
    }
  }
};

// What an object literal makes. Undefined and then its values follow it.
struct Record : Object, Kinds<kind::kRecord> {
  const Shape* shape;

  Value* values() { return reinterpret_cast<Value*>(this + 1); }
};

// A variable that closures share.
struct Box : Object, Kinds<kind::kBox> {
  Value value;
};

constexpr size_t kMaxArguments = 5;
using Arguments = std::array<Value, kMaxArguments>;
using Code = Value (*)(Object* self, Value, Value, Value, Value, Value);

struct Callable : Object, Kinds<kind::kClosure, kind::kForeign> {
  Code code;
};

// What it has captured follows it.
struct Closure : Callable {
  static constexpr Kind kKind = kind::kClosure;
  static constexpr Kind kLastKind = kKind;

  Value* captured() { return reinterpret_cast<Value*>(this + 1); }
};

// Behind a function of JavaScript's that the addon has made, and that compiled code can therefore call directly.
struct Action {
  virtual ~Action() = default;
  virtual void run() = 0;
};

// An object, a function or a BigInt of JavaScript's.
struct Foreign : Callable {
  static constexpr Kind kKind = kind::kForeign;
  static constexpr Kind kLastKind = kKind;

  struct Constant {
    Name name;
    Value value;
  };

  Action* action;
  // Its methods and read-only properties, as far as they have been asked for.
  List<Constant> constants;
};

// An ArrayBuffer. JavaScript owns the bytes, so that either side can see all of the other's typed arrays.
struct Buffer : Object, Kinds<kind::kBuffer> {
  uint8_t* bytes;
  int64_t byteLength;
};

// A typed array.
struct View : Object, Kinds<kind::kUint8Array, kind::kFloat64Array> {
  uint8_t* bytes;
  int64_t length;
  Buffer* buffer;
};

inline bool isTruthy(Value value) {
  if (value.isObject()) return value.kind() != kind::kString || !static_cast<String*>(value.object())->text.empty();
  return value.isNumber() ? std::fabs(value.number()) > 0 : value.isTrue();
}

inline bool areEqual(Value a, Value b) {
  if (a.isNumber()) return b.isNumber() && a.number() == b.number();
  if (a.bits() == b.bits()) return true;
  return a.kind() == kind::kString && b.kind() == kind::kString &&
         static_cast<String*>(a.object())->text == static_cast<String*>(b.object())->text;
}

}  // namespace runtime
