// Reflexes that start when a counter reaches a value. emulator/cpu/comparators.ts explains them.
#pragma once

#include <limits>

#include "bits.h"
#include "core.h"

constexpr double kNever = std::numeric_limits<double>::infinity();

// A bit for each that has no counter.
uint32_t alarmsOf(const Machine& machine);

// Acts on all that are due. Returns false if the peripheral has to.
bool fireComparators(Core& core, int64_t cycles);

// Gives one a new value. Returns false if the peripheral has to.
bool aimComparator(Core& core, uint32_t number, uint32_t value, int64_t cycles);

inline double dueOf(const Machine& machine, uint32_t number) {
  return machine.comparators[number % kMaxComparators].due;
}

inline double earliestOf(const Machine& machine, uint32_t comparators) {
  double earliest = kNever;
  for (; comparators != 0; comparators &= comparators - 1) {
    earliest = std::min(earliest, dueOf(machine, lowestBit(comparators)));
  }
  return earliest;
}

inline void findNextMatch(Core& core) {
  core.nextMatch = earliestOf(*core.machine, core.machine->armedComparators & ~core.alarms);
}

inline void setAlarm(Core& core, uint32_t number, double due) {
  Machine& machine = *core.machine;
  machine.comparators[number % kMaxComparators].due = due;
  machine.armedComparators |= 1U << number % kMaxComparators;
  machine.nextDue = std::min(machine.nextDue, due);
  core.pauseBy(due);
}
