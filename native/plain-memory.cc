#include "plain-memory.h"

#include "machine.h"

Range plainAround(const uint8_t* hooks, uint32_t address, uint8_t unwanted) {
  const auto isPlain = [&](uint32_t word) { return ((hooks[word] | hooks[word + 1]) & unwanted) == 0; };
  const uint32_t middle = std::clamp(address & ~1U, kReflexTriggers, kPlainEnd);
  Range range{middle, middle};
  while (range.start > kReflexTriggers && isPlain(range.start - 2)) range.start -= 2;
  while (range.end < kPlainEnd && isPlain(range.end)) range.end += 2;
  return range;
}

PlainMemory findPlainMemory(const uint8_t* hooks) {
  Range stores{kReflexTriggers, kReflexTriggers};
  for (uint32_t address = kReflexTriggers; address < kPlainEnd; address += 2) {
    if (hooks[address] != 0) continue;
    const Range range = plainAround(hooks, address, hook::kOnLoad | hook::kOnStore);
    if (range.size() > stores.size()) stores = range;
    address = range.end;
  }
  return {stores, plainAround(hooks, stores.start, hook::kOnLoad)};
}
