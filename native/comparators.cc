#include "comparators.h"

#include "reflex.h"

namespace {

void aim(Machine& machine, Comparator& comparator, int64_t cycles) {
  comparator.due = machine.counters[comparator.counter & 1].nextReaches(comparator.value, cycles);
  machine.comparedAt[comparator.counter & 1] = static_cast<double>(cycles);
  double next = comparator.due;
  for (uint32_t i = 0, armed = machine.armedComparators; armed != 0 && i < kMaxComparators; i++, armed >>= 1) {
    if (armed & 1) next = std::min(next, machine.comparators[i].due);
  }
  machine.nextDue = next;
}

// Null if two are due together, since the peripheral could not tell that only one of them had acted.
Comparator* findFirst(Machine& machine) {
  Comparator* first = nullptr;
  for (uint32_t i = 0, armed = machine.armedComparators; armed != 0 && i < kMaxComparators; i++, armed >>= 1) {
    if ((armed & 1) == 0 || machine.comparators[i].due != machine.nextDue) continue;
    if (first != nullptr) return nullptr;
    first = &machine.comparators[i];
  }
  return first;
}

}  // namespace

bool fireComparators(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  while (machine.nextDue <= static_cast<double>(cycles)) {
    Comparator* first = findFirst(machine);
    if (first == nullptr || !runPlainReflex(core, first->reflex)) return false;
    aim(machine, *first, static_cast<int64_t>(first->due));
  }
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
  if (comparator.due < static_cast<double>(core.deadline)) core.stop = std::max(core.stop, Stop::Chain);
  return true;
}
