// What translated code has built in of a mote's reflexes: their steps, and what starts each.
#pragma once

#include <vector>

#include "machine.h"

using ReflexShape = std::vector<uint8_t>;

inline ReflexShape reflexShapeOf(const Machine& machine) {
  ReflexShape shape(reinterpret_cast<const uint8_t*>(machine.readReflexes),
                    reinterpret_cast<const uint8_t*>(machine.notes));
  for (const Comparator& comparator : machine.comparators) {
    const auto* first = reinterpret_cast<const uint8_t*>(&comparator.reflex);
    shape.insert(shape.end(), first, reinterpret_cast<const uint8_t*>(&comparator.unused));
  }
  return shape;
}
