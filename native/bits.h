// Each gives the number of a bit, of which one must be set.
#pragma once

#include <cstdint>

#if defined(_MSC_VER)
#include <intrin.h>

inline uint32_t lowestBit(uint32_t bits) {
  unsigned long index = 0;
  _BitScanForward(&index, bits);
  return index;
}

inline uint32_t highestBit(uint32_t bits) {
  unsigned long index = 0;
  _BitScanReverse(&index, bits);
  return index;
}
#else
inline uint32_t lowestBit(uint32_t bits) { return static_cast<uint32_t>(__builtin_ctz(bits)); }
inline uint32_t highestBit(uint32_t bits) { return static_cast<uint32_t>(31 - __builtin_clz(bits)); }
#endif
