// One mote's CPU: its buffers, and what a run keeps outside them.
#pragma once

#include <array>

#include "machine.h"
#include "plain-memory.h"

// emulator/cpu/run-counts.ts reads these.
struct RunCount {
  uint64_t runs, taken;
};

class CodeCache;
struct Core;

// The arguments stay in registers from one handler to the next. The result is the cycle count.
#define HANDLER_PARAMETERS Machine &machine, Instruction *instruction, int64_t cycles, const uint8_t *hooks, Core &core
#define HANDLER_ARGUMENTS machine, instruction, cycles, hooks, core
using Handler = int64_t (*)(HANDLER_PARAMETERS);

// `access` is that which starts the reflex, if one does: the written value, with the address above it.
#define REFLEX_PARAMETERS Core &core, int64_t cycles, uint32_t index, uint32_t access
using ReflexRunner = bool (*)(REFLEX_PARAMETERS);

// Most events have no step, or only one that may forbid them, which is quicker to test than to run.
struct EventGuard {
  bool isAll;
  uint8_t mask;
  uint16_t value, address;
};
using EventGuards = std::array<EventGuard, kEvents>;

// Why the chain of handlers ends after the running instruction.
enum class Stop : uint8_t { Nothing, StatusChanged, Run };

struct Core {
  Machine* machine;
  Instruction* table;
  const uint16_t* sources;
  const uint8_t* hooks;
  RunCount* counts;
  CodeCache* cache;
  uint32_t memorySize;
  Stop stop = Stop::Nothing;
  // The chain starts no instruction from this cycle on.
  int64_t deadline = 0;
  // Nor does the run from this one. A posted write may bring it forward.
  int64_t end = 0;
  int64_t budgetEnd = 0;
  // The earliest of the armed comparators that have a counter, or kNever.
  double nextMatch = 0;
  // A bit for each comparator that has none.
  uint32_t alarms = 0;
  // When each counter was last read.
  int64_t counterReadAt[2] = {};
  // While a block runs, SP is even and within this, and all that lies there is plain memory.
  Range stack = {};
  // The jump that last closed a polling loop, if nothing special has been read since, and when.
  const Instruction* lastPoll = nullptr;
  int64_t lastPollAt = 0;
  // The interpreter must return by then.
  int64_t chainEnd = 0;
  Range plainAroundStack = {};
  bool hasCheckpoint = false;
  // These are chosen at the first run.
  ReflexRunner reflexRunner = nullptr;
  bool runsBlocks = false;
  EventGuards eventGuards = {};

  uint32_t addressOf(const Instruction* instruction) const { return static_cast<uint32_t>(instruction - table) * 2; }
  RunCount& countOf(const Instruction* instruction) const { return counts[instruction - table]; }
  bool hasWideAddresses() const { return memorySize > 0x10000; }

  void pauseBy(double cycle) {
    if (cycle < static_cast<double>(deadline)) deadline = static_cast<int64_t>(cycle);
  }

  void halt(Stop why) {
    stop = std::max(stop, why);
    deadline = 0;
  }
};
