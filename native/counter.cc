#include "counter.h"

#include <algorithm>

namespace {

constexpr int64_t kNeverCycle = int64_t{1} << 60;
constexpr int64_t kMaxInstructionCycles = 255;
constexpr int64_t kFullPeriod = 0x10000;

// Rounded up, with Counter::kFractionBits. The divisor is below 2^40.
uint64_t fixedQuotient(int64_t dividend, int64_t divisor) {
  constexpr uint8_t kHalf = Counter::kFractionBits / 2;
  const auto by = static_cast<uint64_t>(divisor);
  const uint64_t scaled = static_cast<uint64_t>(dividend) << kHalf;
  return (scaled / by << kHalf) + ((scaled % by << kHalf) + by - 1) / by;
}

int64_t whole(double value) { return static_cast<int64_t>(value); }

}  // namespace

// In units of 1 / divisor step, since `base`.
int64_t Counter::elapsedBy(int64_t cycles) const { return (cycles - whole(base)) * whole(rate) + whole(phase); }

int64_t Counter::cycleOfStep(int64_t step) const {
  if (rate == 0) return kNeverCycle;
  return whole(base) + (step * whole(divisor) - whole(phase) + whole(rate) - 1) / whole(rate);
}

int64_t Counter::nextStep(int64_t cycles) const { return cycleOfStep(elapsedBy(cycles) / whole(divisor) + 1); }

int64_t Counter::nextReachesExactly(uint32_t value, int64_t cycles) const {
  const int64_t steps = elapsedBy(cycles) / whole(divisor);
  return cycleOfStep(steps + ((value - whole(start) - steps - 1) & 0xffff) + 1);
}

void Counter::linearise(int64_t now) {
  const bool isFree = whole(period) == kFullPeriod && whole(top) == kFullPeriod - 1 && phase >= 0;
  // A comparator that fell due during this instruction has yet to be aimed from then.
  const int64_t cycles = isFree ? std::max(whole(base), now - kMaxInstructionCycles) : now;
  const int64_t elapsed = elapsedBy(cycles);
  const int64_t steps = elapsed / whole(divisor);
  const int64_t position = (whole(start) + steps) % whole(period);
  const int64_t value = position > whole(top) ? whole(period) - position : position;
  offset = static_cast<uint64_t>(value) << kFractionBits;
  if (!isFree) {
    slope = 0;
    isLinearUntil = cycleOfStep(steps + 1);
    return;
  }
  // Both terms err upwards by less than their last bit, which adds up to 1 / divisor step only after so many cycles.
  isLinearUntil = cycles + (int64_t{1} << kFractionBits) / whole(divisor);
  slope = fixedQuotient(whole(rate), whole(divisor));
  offset += fixedQuotient(elapsed % whole(divisor), whole(divisor)) - static_cast<uint64_t>(cycles) * slope;
}
