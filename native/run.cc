// What happens between chains of instructions: comparators, interrupts and sleep.
#include "run.h"

#include "bits.h"
#include "checkpoint.h"
#include "comparators.h"
#include "handlers.h"
#include "reflex.h"

namespace {

// Bounds the depth of the stack in a build that keeps the calls.
constexpr int64_t kMaxChainCycles = 2048;
constexpr uint32_t kVectorsEnd = 0x10000;

// With these, a clock stops at most while the CPU sleeps.
bool isUsual(uint32_t bits) {
  return (bits & status::kOscOff) == 0 && (bits & (status::kCpuOff | status::kScg1)) != status::kScg1;
}

ALWAYS_INLINE bool mayChangePower(Core& core, uint32_t from, uint32_t to) {
  const Machine& machine = *core.machine;
  if (machine.interruptCycles == 0 || machine.powerChangeCount >= kMaxPowerChanges) return false;
  if (!isUsual(from) || !isUsual(to)) return false;
  return ((from ^ to) & status::kScg1) == 0 || allowsEvent(core, kSmclkGateEvent, 0);
}

void logPower(Machine& machine, uint32_t bits, int64_t cycles) {
  machine.powerChanges[machine.powerChangeCount++] = static_cast<double>(cycles) + bits / 256.0;
}

bool hasPlainStack(const Core& core, uint32_t top) {
  return top <= 0xfffa && top % 2 == 0 && top >= core.machine->stackLow &&
         ((core.hooks[top] | core.hooks[top + 2]) & hook::kOnStore) == 0;
}

// SLAU049 2.2.3, as emulator/cpu/interrupt-entry.ts has it. Returns false, with nothing changed, to leave it to the
// core.
bool enterInterrupt(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  const uint32_t vector = highestBit(machine.pending);
  const uint32_t top = machine.registers[kSp] - 4;
  const uint32_t bits = machine.registers[kSr] & status::kScg0;
  if (!hasPlainStack(core, top) || !mayChangePower(core, machine.registers[kSr] & status::kLowPower, bits) ||
      !allowsEvent(core, vector, cycles)) {
    return false;
  }
  const uint32_t pc = machine.registers[kPc];
  const uint32_t address = (kVectorsEnd - 2 * (machine.vectorCount - vector)) & 0xfffe;
  machine.setWord(top + 2, pc);
  machine.setWord(top, machine.status() | (pc >> 4 & 0xf000));
  machine.registers[kSp] = top;
  machine.setStatus(bits);
  machine.branchedFrom = address + 1;
  machine.branchedTo = machine.registers[kPc] = machine.word(address) & ~1U;
  logPower(machine, bits, cycles);
  return true;
}

void setDeadline(Core& core, int64_t end) {
  core.deadline = end;
  core.pauseBy(core.machine->nextDue);
  core.lastPoll = nullptr;
}

bool isInterrupted(const Machine& machine) {
  return machine.pending != 0 && (machine.registers[kSr] & status::kGie) != 0;
}

int64_t runFrom(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  for (;;) {
    const uint32_t bits = machine.registers[kSr] & status::kLowPower;
    const bool isAsleep = (bits & status::kCpuOff) != 0;
    if (machine.nextDue <= static_cast<double>(cycles) && !fireComparators(core, cycles)) {
      machine.refused = 1;
      return cycles;
    }
    core.chainEnd = cycles + kMaxChainCycles;
    if (isInterrupted(machine)) {
      if (isAsleep || machine.enabledAt != static_cast<double>(cycles)) {
        if (!enterInterrupt(core, cycles)) return cycles;
        cycles += machine.interruptCycles;
        if (cycles >= core.end) return cycles;
        continue;
      }
      core.chainEnd = cycles + 1;
    } else if (isAsleep) {
      if (machine.nextDue >= static_cast<double>(core.end)) return cycles;
      cycles = static_cast<int64_t>(machine.nextDue);
      continue;
    }

    core.stop = Stop::Nothing;
    setDeadline(core, std::min(core.end, core.chainEnd));
    cycles = runChain(core, cycles);
    const bool isLeftToCore = core.stop == Stop::StatusChanged && machine.interruptCycles == 0;
    if (core.stop == Stop::Run || isLeftToCore || cycles >= core.end) return cycles;
    if (const uint32_t now = machine.registers[kSr] & status::kLowPower; now != bits) {
      if (!mayChangePower(core, bits, now)) return cycles;
      logPower(machine, now, cycles);
    }
  }
}

}  // namespace

bool resume(Core& core, int64_t cycles) {
  const Machine& machine = *core.machine;
  const bool goesOn = cycles < core.end &&
                      (machine.nextDue > static_cast<double>(cycles) || fireComparators(core, cycles)) &&
                      !isInterrupted(machine);
  if (goesOn) setDeadline(core, core.end);
  return goesOn;
}

void run(Core& core) {
  Machine& machine = *core.machine;
  if (RARELY(core.reflexRunner == nullptr)) {
    core.alarms = alarmsOf(machine);
    core.eventGuards = eventGuardsOf(machine);
    core.cache->admit(core);
  }
  findNextMatch(core);
  if (core.hasCheckpoint) markStack(machine);
  core.counterReadAt[0] = core.counterReadAt[1] = 0;
  const auto start = static_cast<int64_t>(machine.cycles);
  core.end = core.budgetEnd = start + machine.budget;
  machine.cycles = static_cast<double>(runFrom(core, start));
}
