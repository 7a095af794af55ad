// The stretches below 64 KiB where an access is no more than that, so that a block can test for one by its bounds.
#pragma once

#include <cstdint>

struct Range {
  uint32_t start, end;

  uint32_t size() const { return end - start; }
};

// An access that starts below this can neither run past 64 KiB nor move a pointer there.
constexpr uint32_t kPlainEnd = 0xfffc;

// The stretch that holds `address` or ends at it, and has none of the `unwanted` hooks.
Range plainAround(const uint8_t* hooks, uint32_t address, uint8_t unwanted);

struct PlainMemory {
  // The longest stretch of RAM that has no hooks.
  Range stores;
  // The stretch around that which has none for a load.
  Range loads;
};

PlainMemory findPlainMemory(const uint8_t* hooks);
