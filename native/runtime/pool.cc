#include "pool.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace runtime {

namespace {

constexpr size_t kSmallChunkBytes = size_t{1} << 16;
constexpr size_t kHugePageBytes = size_t{1} << 21;
// A network that needs more has more pages than the host keeps the addresses of, unless they are huge.
constexpr size_t kSmallChunks = 64;

}  // namespace

void Pool::addChunk() {
  const bool isHuge = chunks_.size() >= kSmallChunks;
  const size_t bytes = isHuge ? kHugePageBytes : kSmallChunkBytes;
  const std::align_val_t alignment{isHuge ? kHugePageBytes : alignof(std::max_align_t)};
  std::unique_ptr<std::byte, Release> chunk(static_cast<std::byte*>(::operator new(bytes, alignment)), {alignment});
#ifdef __linux__
  // Only advice, so a refusal does not matter.
  if (isHuge) madvise(chunk.get(), bytes, MADV_HUGEPAGE);
#endif
  chunks_.push_back(std::move(chunk));
  end_ = chunks_.back().get() + bytes;
  left_ = bytes;
}

}  // namespace runtime
