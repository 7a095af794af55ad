// A JavaScript value in 64 bits, for where compiled code does not know its type. docs/compiler.md explains the whole.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

#include "../hints.h"

namespace runtime {

// Each compiled class has a number from kFirstClass on, and its subclasses follow it.
using Kind = uint16_t;

namespace kind {
constexpr Kind kString = 0;
constexpr Kind kArray = 1;
constexpr Kind kTable = 2;
constexpr Kind kRecord = 3;
constexpr Kind kBox = 4;
constexpr Kind kClosure = 5;
constexpr Kind kForeign = 6;
constexpr Kind kBuffer = 7;
constexpr Kind kUint8Array = 8;
constexpr Kind kUint16Array = 9;
constexpr Kind kUint32Array = 10;
constexpr Kind kInt32Array = 11;
constexpr Kind kFloat64Array = 12;
constexpr Kind kFirstClass = 13;
// Of a value that is no object.
constexpr Kind kNone = UINT16_MAX;
}  // namespace kind

// Each type below it has the range of its kinds, as kKind and kLastKind.
struct Object {
  Kind kind;
  bool isMarked;
  // Its size, in the pool's units.
  uint8_t units;
  // Its place among the values that JavaScript keeps for the heap, or 0.
  uint32_t handle;
};

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// An object is its address, so that undefined is the null pointer. Numbers lie above all addresses.
class Value {
 public:
  constexpr Value() = default;
  explicit constexpr Value(bool truth) : bits_(truth ? kTrue : kFalse) {}
  explicit Value(const Object* object) : bits_(reinterpret_cast<uintptr_t>(object)) {}
  // Any other pointer would pass for a bool.
  explicit Value(const void*) = delete;
  explicit Value(int64_t whole) : Value(static_cast<double>(whole)) {}
  explicit Value(double number) {
    std::memcpy(&bits_, &number, sizeof bits_);
    bits_ += kFirstNumber;
  }

  uint64_t bits() const { return bits_; }
  bool isUndefined() const { return bits_ == 0; }
  bool isTrue() const { return bits_ == kTrue; }
  bool isNumber() const { return bits_ >= kFirstNumber; }
  bool isObject() const { return bits_ - kFirstObject < kFirstNumber - kFirstObject; }
  Kind kind() const { return isObject() ? object()->kind : kind::kNone; }

  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  Object* object() const { return reinterpret_cast<Object*>(static_cast<uintptr_t>(bits_)); }

  // As Number() gives it, except for an object.
  double number() const {
    if (RARELY(!isNumber())) return bits_ == kTrue ? 1 : bits_ == kFalse ? 0 : kNaN;
    const uint64_t bits = bits_ - kFirstNumber;
    double number = 0;
    std::memcpy(&number, &bits, sizeof number);
    return number;
  }

 private:
  static constexpr uint64_t kFalse = 2;
  static constexpr uint64_t kTrue = 3;
  static constexpr uint64_t kFirstObject = 8;
  static constexpr uint64_t kFirstNumber = uint64_t{1} << 49;
  uint64_t bits_ = 0;
};

// Unwinds to the call from JavaScript, for which an exception is pending.
struct Thrown {};

[[noreturn]] void throwTypeError(const char* message);

template <typename T>
bool is(Kind kind) {
  return static_cast<Kind>(kind - T::kKind) <= T::kLastKind - T::kKind;
}

// Undefined gives null.
template <typename T>
T* cast(Value value) {
  if (RARELY(!is<T>(value.kind()) && !value.isUndefined())) throwTypeError("a value is not of its declared type");
  return static_cast<T*>(value.object());
}

template <typename T, typename From>
T* cast(From* object) {
  if constexpr (std::is_base_of_v<T, From>) {
    return object;
  } else {
    return cast<T>(Value(object));
  }
}

template <typename T>
T* present(T* object) {
  if (RARELY(object == nullptr)) throwTypeError("undefined has no properties");
  return object;
}

template <typename T>
T* expect(Value value) {
  return present(cast<T>(value));
}

}  // namespace runtime
