#include "loop-skipping.h"

namespace {

NEVER_INLINE void countRounds(const Core& core, const Instruction* jump, int32_t rounds) {
  for (const Instruction* at = targetOf(*jump); at <= jump; at += at->form().words) {
    core.countOf(at).runs += static_cast<uint64_t>(rounds);
  }
  core.countOf(jump).taken += static_cast<uint64_t>(rounds);
}

}  // namespace

int32_t skipPolling(Core& core, const Instruction* jump, int32_t left, int32_t round, uint32_t) {
  if (core.lastPoll == jump && core.lastPollLeft - left == round && left >= round) {
    if (RARELY(jump->counted())) countRounds(core, jump, left / round);
    left %= round;
  }
  core.lastPoll = jump;
  return core.lastPollLeft = left;
}

int32_t skipDelay(Core& core, const Instruction* jump, int32_t left, int32_t round, uint32_t counterRegister) {
  uint32_t& counter = core.machine->registers[counterRegister];
  // One whole round is left to run, which sets the flags.
  const int32_t rounds = std::min(static_cast<int32_t>(counter & 0xffff), left / round) - 1;
  if (rounds <= 0) return left;
  counter -= static_cast<uint32_t>(rounds);
  if (RARELY(jump->counted())) countRounds(core, jump, rounds);
  return left - rounds * round;
}
