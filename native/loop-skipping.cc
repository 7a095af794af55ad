#include "loop-skipping.h"

namespace {

NEVER_INLINE void countRounds(const Core& core, const Instruction* jump, int64_t rounds) {
  for (const Instruction* at = targetOf(*jump); at <= jump; at += at->form().words) {
    core.countOf(at).runs += static_cast<uint64_t>(rounds);
  }
  core.countOf(jump).taken += static_cast<uint64_t>(rounds);
}

}  // namespace

int64_t skipPolling(Core& core, int64_t cycles, uint32_t address, Loop loop) {
  const Instruction* jump = core.table + address / 2;
  if (core.lastPoll == jump && cycles - core.lastPollAt == loop.cycles) {
    int64_t limit = core.deadline;
    for (uint32_t index = 0; index < 2; index++) {
      if (core.counterReadAt[index] <= core.lastPollAt) continue;
      limit = std::min(limit, core.machine->counters[index].nextStep(core.lastPollAt) - 1);
    }
    const int64_t rounds = std::max<int64_t>(0, limit - cycles) / loop.cycles;
    if (RARELY(jump->counted())) countRounds(core, jump, rounds);
    cycles += rounds * loop.cycles;
  }
  core.lastPoll = jump;
  return core.lastPollAt = cycles;
}

int64_t skipDelay(Core& core, int64_t cycles, uint32_t address, Loop loop) {
  const Instruction* jump = core.table + address / 2;
  uint32_t& counter = core.machine->registers[loop.counter];
  // One whole round is left to run, which sets the flags.
  const int64_t rounds = std::min<int64_t>(counter & 0xffff, (core.deadline - cycles) / loop.cycles) - 1;
  if (rounds <= 0) return cycles;
  counter -= static_cast<uint32_t>(rounds);
  if (RARELY(jump->counted())) countRounds(core, jump, rounds);
  return cycles + rounds * loop.cycles;
}
