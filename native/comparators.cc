#include "comparators.h"

#include "reflex.h"

namespace {

void aim(Machine& machine, Comparator& comparator, int64_t cycles) {
  comparator.due = static_cast<double>(machine.counters[comparator.counter & 1].nextReaches(comparator.value, cycles));
  machine.comparedAt[comparator.counter & 1] = static_cast<double>(cycles);
}

void findNextDue(Core& core) {
  Machine& machine = *core.machine;
  machine.nextDue = std::min(core.nextMatch, earliestOf(machine, machine.armedComparators & core.alarms));
}

// A bit for each of these that is due at the next cycle at which any is.
uint32_t firstOf(const Machine& machine, uint32_t comparators) {
  uint32_t first = 0;
  for (; comparators != 0; comparators &= comparators - 1) {
    const uint32_t number = lowestBit(comparators);
    first |= static_cast<uint32_t>(dueOf(machine, number) == machine.nextDue) << number;
  }
  return first;
}

}  // namespace

uint32_t alarmsOf(const Machine& machine) {
  uint32_t alarms = 0;
  for (uint32_t number = 0; number < kMaxComparators; number++) {
    if (machine.comparators[number].counter == kNoCounter) alarms |= 1U << number;
  }
  return alarms;
}

bool fireComparators(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  do {
    const double due = machine.nextDue;
    const uint32_t wereArmed = machine.armedComparators;
    const uint32_t first = firstOf(machine, due < core.nextMatch ? wereArmed & core.alarms : wereArmed);
    // Of two that are due together, a timer could not tell that only one had acted.
    if (first == 0 || (first & (first - 1)) != 0) return false;
    Comparator& comparator = machine.comparators[lowestBit(first) % kMaxComparators];
    machine.armedComparators &= ~(first & core.alarms);
    if (!runReflex(core, comparator.reflex, cycles)) {
      machine.armedComparators = wereArmed;
      return false;
    }
    if ((first & core.alarms) == 0) {
      aim(machine, comparator, static_cast<int64_t>(due));
      findNextMatch(core);
    }
    findNextDue(core);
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
  findNextMatch(core);
  findNextDue(core);
  core.pauseBy(machine.nextDue);
  return true;
}
