// JavaScript's arithmetic, where that is not C++'s. The sign of a zero may differ.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#include <emmintrin.h>
#endif

#include "../bits.h"
#include "value.h"

namespace runtime {

constexpr int64_t kNotWhole = INT64_MIN;

// Towards zero, or kNotWhole if it does not fit.
inline int64_t truncated(double number) {
#if defined(__x86_64__) || defined(_M_X64)
  return _mm_cvttsd_si64(_mm_set_sd(number));
#else
  return std::fabs(number) < 0x1p63 ? static_cast<int64_t>(number) : kNotWhole;
#endif
}

NEVER_INLINE inline int64_t lowBitsOfLarge(double number) {
  return std::isfinite(number) ? static_cast<int64_t>(std::fmod(number, 0x1p32)) : 0;
}

// Right in its low 32 bits.
inline int64_t toWhole(double number) {
  const int64_t whole = truncated(number);
  return RARELY(whole == kNotWhole) ? lowBitsOfLarge(number) : whole;
}

// One that is not whole lies outside every array.
inline int64_t toIndex(double number) {
  const int64_t whole = truncated(number);
  return RARELY(static_cast<double>(whole) != number) ? -1 : whole;
}

inline bool isTruthy(double number) { return std::fabs(number) > 0; }

inline int64_t toInt32(int64_t whole) { return static_cast<int32_t>(whole); }
inline int64_t shiftLeft(int64_t bits, int64_t by) { return toInt32(static_cast<uint32_t>(bits) << (by & 31)); }
inline int64_t shiftRight(int64_t bits, int64_t by) { return static_cast<int32_t>(bits) >> (by & 31); }
inline int64_t shiftRightUnsigned(int64_t bits, int64_t by) { return static_cast<uint32_t>(bits) >> (by & 31); }

inline double modulo(double dividend, double divisor) {
  const int64_t top = toIndex(dividend);
  const int64_t bottom = toIndex(divisor);
  return top >= 0 && bottom > 0 ? static_cast<double>(top % bottom) : std::fmod(dividend, divisor);
}

// Math's functions. They do without the C library, which a build for any x86-64 would have to call.
namespace math {

inline double trunc(double x) {
  const int64_t whole = truncated(x);
  return RARELY(whole == kNotWhole) ? x : static_cast<double>(whole);
}

inline double floor(double x) {
  const double towardsZero = trunc(x);
  return RARELY(towardsZero > x) ? towardsZero - 1 : towardsZero;
}

inline double ceil(double x) {
  const int64_t whole = truncated(x);
  if (RARELY(whole == kNotWhole)) return x;
  return static_cast<double>(whole + static_cast<int64_t>(static_cast<double>(whole) < x));
}

inline double round(double x) { return ceil(x) - 0.5 > x ? ceil(x) - 1 : ceil(x); }
inline double sqrt(double x) { return std::sqrt(x); }
inline double abs(double x) { return std::fabs(x); }
inline double min(double a, double b) { return RARELY(std::isnan(a)) ? a : a < b ? a : b; }
inline double max(double a, double b) { return RARELY(std::isnan(a)) ? a : a > b ? a : b; }
inline int64_t min(int64_t a, int64_t b) { return a < b ? a : b; }
inline int64_t max(int64_t a, int64_t b) { return a > b ? a : b; }

inline int64_t imul(int64_t a, int64_t b) {
  const uint32_t product = static_cast<uint32_t>(a) * static_cast<uint32_t>(b);
  return toInt32(product);
}

inline int64_t clz32(int64_t bits) {
  return static_cast<uint32_t>(bits) == 0 ? 32 : 31 - int64_t{highestBit(static_cast<uint32_t>(bits))};
}

}  // namespace math

}  // namespace runtime
