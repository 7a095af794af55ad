#include "checkpoint.h"

#include <iterator>

namespace {

constexpr size_t kFieldBytes = offsetof(Machine, accesses);
// The peripherals' registers follow the cells.
constexpr size_t kCellAndRegisterBytes = kReflexCells + kReflexTriggers;

}  // namespace

Checkpoint::Checkpoint(Machine& machine, Range ram) : machine_(machine), ram_(ram) {
  copy_.resize(kFieldBytes + kCellAndRegisterBytes + ram.size());
  std::fill(std::begin(machine.changedPages), std::end(machine.changedPages), 1);
}

template <typename Copy>
void Checkpoint::reconcile(Copy copy) {
  uint8_t* place = copy_.data();
  const auto copyPart = [&](void* part, size_t bytes) {
    copy(part, place, bytes);
    place += bytes;
  };
  copyPart(&machine_, kFieldBytes);
  copyPart(machine_.memory() - kReflexCells, kCellAndRegisterBytes);

  uint8_t* const changed = machine_.changedPages;
  const uint32_t endPage = ((ram_.end - 1) >> kPageBits) + 1;
  for (uint32_t page = ram_.start >> kPageBits; page < endPage; page++) {
    if (changed[page] == 0) continue;
    const uint32_t start = std::max(ram_.start, page << kPageBits);
    for (; page < endPage && changed[page] != 0; page++) changed[page] = 0;
    // A block marks only the first word of 20 bits that it writes.
    const uint32_t end = std::min(ram_.end, (page << kPageBits) + 2);
    copy(machine_.memory() + start, place + (start - ram_.start), end - start);
  }
}

void Checkpoint::save() {
  reconcile([](const void* live, void* kept, size_t bytes) { std::memcpy(kept, live, bytes); });
}

void Checkpoint::restore() {
  reconcile([](void* live, const void* kept, size_t bytes) { std::memcpy(live, kept, bytes); });
}
