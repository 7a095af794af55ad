// What translated code has built in of a mote's reflexes: their steps, and what starts each.
#pragma once

#include <array>
#include <vector>

#include "machine.h"

class ReflexShape {
 public:
  ReflexShape() = default;

  explicit ReflexShape(const Machine& machine) : steps_(begin(machine), end(machine)) {
    std::copy_n(machine.comparators, kMaxComparators, comparators_.begin());
  }

  bool isThatOf(const Machine& machine) const {
    const auto isSame = [](const Comparator& a, const Comparator& b) {
      return a.reflex == b.reflex && a.counter == b.counter;
    };
    return std::equal(steps_.begin(), steps_.end(), begin(machine), end(machine)) &&
           std::equal(comparators_.begin(), comparators_.end(), machine.comparators, isSame);
  }

 private:
  static const uint8_t* begin(const Machine& machine) { return reinterpret_cast<const uint8_t*>(machine.readReflexes); }
  static const uint8_t* end(const Machine& machine) { return reinterpret_cast<const uint8_t*>(machine.notes); }

  std::vector<uint8_t> steps_;
  std::array<Comparator, kMaxComparators> comparators_ = {};
};
