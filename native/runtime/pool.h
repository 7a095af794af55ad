// Memory for one heap. Objects that are made together lie together, which keeps a mote in few cache lines.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <vector>

#include "../hints.h"

namespace runtime {

class Pool {
 public:
  static constexpr size_t kUnit = 8;
  static constexpr size_t kMaxUnits = UINT8_MAX;

  static constexpr size_t unitsFor(size_t bytes) { return (bytes + kUnit - 1) / kUnit; }

  void* take(size_t units) {
    if (RARELY(!keeps(units))) return ::operator new(units * kUnit);
    if (Spare* spare = spares_[units]) {
      spares_[units] = spare->next;
      return spare;
    }
    if (RARELY(left_ < units * kUnit)) addChunk();
    left_ -= units * kUnit;
    return chunks_.back()->data() + (kChunkBytes - left_ - units * kUnit);
  }

  void give(void* memory, size_t units) {
    if (!keeps(units)) return ::operator delete(memory);
    spares_[units] = new (memory) Spare{spares_[units]};
  }

 private:
  static constexpr size_t kChunkBytes = 1 << 16;
  using Chunk = std::array<std::byte, kChunkBytes>;

  struct Spare {
    Spare* next;
  };

  static constexpr bool keeps([[maybe_unused]] size_t units) {
#ifdef __SANITIZE_ADDRESS__
    // The sanitizer then sees any use of an object that has been collected.
    return false;
#else
    return units <= kMaxUnits;
#endif
  }

  NEVER_INLINE void addChunk() {
    chunks_.emplace_back(new Chunk);
    left_ = kChunkBytes;
  }

  std::array<Spare*, kMaxUnits + 1> spares_ = {};
  std::vector<std::unique_ptr<Chunk>> chunks_;
  size_t left_ = 0;
};

}  // namespace runtime
