#include "comparators.h"

#include <limits>

#include "reflex.h"

#if defined(_MSC_VER)
#include <intrin.h>
#endif

namespace {

constexpr uint16_t kNoCounter = 2;
constexpr double kNever = std::numeric_limits<double>::infinity();

uint32_t lowestBit(uint32_t bits) {
#if defined(_MSC_VER)
  unsigned long index = 0;
  _BitScanForward(&index, bits);
  return index % kMaxComparators;
#else
  return static_cast<uint32_t>(__builtin_ctz(bits)) % kMaxComparators;
#endif
}

void aim(Machine& machine, Comparator& comparator, int64_t cycles) {
  comparator.due = machine.counters[comparator.counter & 1].nextReaches(comparator.value, cycles);
  machine.comparedAt[comparator.counter & 1] = static_cast<double>(cycles);
}

}  // namespace

bool fireComparators(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  do {
    uint32_t first = kMaxComparators;
    double second = kNever;
    const double due = machine.nextDue;
    for (uint32_t armed = machine.armedComparators; armed != 0; armed &= armed - 1) {
      const uint32_t number = lowestBit(armed);
      if (machine.comparators[number].due == due && first == kMaxComparators) {
        first = number;
      } else {
        second = std::min(second, machine.comparators[number].due);
      }
    }
    // Of two that are due together, a timer could not tell that only one had acted.
    if (first == kMaxComparators || second == due) return false;
    Comparator& comparator = machine.comparators[first];
    const uint32_t wereArmed = machine.armedComparators;
    if (comparator.counter == kNoCounter) machine.armedComparators &= ~(1U << first);
    machine.nextDue = second;
    if (!runReflex(core, comparator.reflex, cycles)) {
      machine.armedComparators = wereArmed;
      machine.nextDue = due;
      return false;
    }
    if (comparator.counter != kNoCounter) {
      aim(machine, comparator, static_cast<int64_t>(due));
      machine.nextDue = std::min(machine.nextDue, comparator.due);
    }
  } while (machine.nextDue <= static_cast<double>(cycles));
  return true;
}

bool aimComparator(Core& core, uint32_t number, uint32_t value, int64_t cycles) {
  Machine& machine = *core.machine;
  const bool isArmed = number < kMaxComparators && (machine.armedComparators >> number & 1) != 0;
  // Whatever fell due during this instruction comes first.
  if (!isArmed || cycles >= core.end || machine.nextDue <= static_cast<double>(cycles)) return false;
  Comparator& comparator = machine.comparators[number];
  comparator.value = static_cast<uint16_t>(value);
  aim(machine, comparator, cycles);
  double next = kNever;
  for (uint32_t armed = machine.armedComparators; armed != 0; armed &= armed - 1) {
    next = std::min(next, machine.comparators[lowestBit(armed)].due);
  }
  machine.nextDue = next;
  core.pauseBy(next);
  return true;
}
