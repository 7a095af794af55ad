// Memory for one heap. Objects that are made together lie together, which keeps a mote in few cache lines.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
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
      PREFETCH(spare->next);
      return spare;
    }
    if (RARELY(left_ < units * kUnit)) addChunk();
    left_ -= units * kUnit;
    return end_ - left_ - units * kUnit;
  }

  void give(void* memory, size_t units) {
    if (!keeps(units)) return ::operator delete(memory);
    spares_[units] = new (memory) Spare{spares_[units]};
  }

 private:
  struct Release {
    std::align_val_t alignment;
    void operator()(std::byte* chunk) const { ::operator delete(chunk, alignment); }
  };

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

  void addChunk();

  std::array<Spare*, kMaxUnits + 1> spares_ = {};
  std::vector<std::unique_ptr<std::byte, Release>> chunks_;
  std::byte* end_ = nullptr;
  size_t left_ = 0;
};

}  // namespace runtime
