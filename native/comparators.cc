#include "comparators.h"

#include <limits>

#include "bits.h"
#include "reflex.h"

namespace {

constexpr uint16_t kNoCounter = 2;
constexpr double kNever = std::numeric_limits<double>::infinity();

// Doubles that are not negative are in the order of their bits, which can be compared with no branch to mispredict.
uint64_t bitsOf(double value) {
  uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof(bits));
  return bits;
}

double earliestOf(const Machine& machine, uint32_t comparators) {
  double earliest = kNever;
  for (; comparators != 0; comparators &= comparators - 1) {
    earliest = std::min(earliest, dueOf(machine, lowestBit(comparators)));
  }
  return earliest;
}

void aim(Machine& machine, Comparator& comparator, int64_t cycles) {
  comparator.due = machine.counters[comparator.counter & 1].nextReaches(comparator.value, cycles);
  machine.comparedAt[comparator.counter & 1] = static_cast<double>(cycles);
}

}  // namespace

bool fireComparators(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  do {
    const double due = machine.nextDue;
    uint32_t dueNow = 0;
    uint64_t secondBits = bitsOf(kNever);
    for (uint32_t armed = machine.armedComparators; armed != 0; armed &= armed - 1) {
      const uint64_t bits = bitsOf(dueOf(machine, lowestBit(armed)));
      const uint64_t isDue = 0 - static_cast<uint64_t>(bits == bitsOf(due));
      dueNow |= armed & (0 - armed) & static_cast<uint32_t>(isDue);
      secondBits = std::min(secondBits, bits | isDue);
    }
    // Of two that are due together, a timer could not tell that only one had acted.
    if (dueNow == 0 || (dueNow & (dueNow - 1)) != 0) return false;
    const uint32_t first = lowestBit(dueNow) % kMaxComparators;
    Comparator& comparator = machine.comparators[first];
    const uint32_t wereArmed = machine.armedComparators;
    if (comparator.counter == kNoCounter) machine.armedComparators &= ~dueNow;
    std::memcpy(&machine.nextDue, &secondBits, sizeof(secondBits));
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
  machine.nextDue = earliestOf(machine, machine.armedComparators);
  core.pauseBy(machine.nextDue);
  return true;
}
