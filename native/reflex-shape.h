// What translated code has built in of a mote's reflexes: where each starts, and all that its peripheral leaves alone.
#pragma once

#include <vector>

#include "reflex.h"

using ReflexShape = std::vector<uint32_t>;

inline ReflexShape reflexShapeOf(const Machine& machine) {
  ReflexShape shape(std::begin(machine.eventReflexes), std::end(machine.eventReflexes));
  shape.insert(shape.end(), std::begin(machine.readReflexes), std::end(machine.readReflexes));
  shape.insert(shape.end(), std::begin(machine.writeReflexes), std::end(machine.writeReflexes));
  for (const Comparator& comparator : machine.comparators) shape.push_back(comparator.reflex);
  for (const ReflexStep& step : machine.reflexSteps) {
    shape.insert(shape.end(), {static_cast<uint32_t>(step.kind), step.link});
    if (!isRewritable(step.kind)) shape.insert(shape.end(), {step.mask, step.value, step.address});
    if (step.kind == StepKind::RepeatAlarm) shape.push_back(step.address);
  }
  return shape;
}
