// A timer's count as a formula over the cycle count. emulator/cpu/state.ts explains it.
#pragma once

#include <cstdint>

struct Counter {
  static constexpr uint8_t kFractionBits = 48;

  double base, rate, phase, divisor, start, period, top;
  // Before this cycle, the count is also the top 16 bits of cycles * slope + offset, which needs no division.
  int64_t isLinearUntil;
  uint64_t slope, offset;

  uint32_t valueAt(int64_t cycles) {
    if (cycles >= isLinearUntil) linearise(cycles);
    return static_cast<uint32_t>(positionAt(cycles) >> kFractionBits);
  }

  // The first cycle after `cycles` at which a count that runs through all 16 bits has changed to `value`.
  int64_t nextReaches(uint32_t value, int64_t cycles) const {
    if (cycles >= isLinearUntil || slope == 0) return nextReachesExactly(value, cycles);
    const uint64_t wait = ((uint64_t{value} << kFractionBits) - positionAt(cycles) - 1) / slope + 1;
    const bool isInReach = wait < static_cast<uint64_t>(isLinearUntil - cycles);
    return isInReach ? cycles + static_cast<int64_t>(wait) : nextReachesExactly(value, cycles);
  }

  // The first cycle after `cycles` at which it has taken a step.
  int64_t nextStep(int64_t cycles) const;

 private:
  uint64_t positionAt(int64_t cycles) const { return static_cast<uint64_t>(cycles) * slope + offset; }
  int64_t elapsedBy(int64_t cycles) const;
  int64_t cycleOfStep(int64_t step) const;
  int64_t nextReachesExactly(uint32_t value, int64_t cycles) const;
  void linearise(int64_t now);
};
