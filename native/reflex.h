// Steps that peripherals leave with the engine. emulator/cpu/reflex-steps.ts explains them.
#pragma once

#include "core.h"

constexpr uint8_t kSupersedes = 1;
constexpr uint16_t kNoHurry = 0xffff;
constexpr uint8_t kPostCycleBits = 8;

namespace tag {
constexpr uint32_t kForetold = 0x40;
constexpr uint32_t kPosted = 0x80;
}  // namespace tag

namespace stream {
constexpr uint32_t kUsed = 0;
constexpr uint32_t kLength = 1;
constexpr uint32_t kBytes = 2;
constexpr uint8_t kEndless = 0xff;
}  // namespace stream

constexpr uint32_t accessOf(uint32_t address, uint32_t written) { return address << 16 | written; }

// Runs the steps from `index` on.
bool interpretReflex(REFLEX_PARAMETERS);

// Runs only that step, which must be Swap or of a later kind.
bool runStep(REFLEX_PARAMETERS);

// A step's byte, counted from the first cell. Any address lies in the buffer, and so do the kReflexCells bytes after
// it.
constexpr uint16_t fromFirstCell(uint32_t address) { return static_cast<uint16_t>(address + kReflexCells); }

// Returns false, with nothing changed, if the peripheral has to act after all. Step 0 stands for no reflex.
inline bool runReflex(Core& core, uint32_t firstStep, int64_t cycles, uint32_t access = 0) {
  return firstStep != 0 && core.reflexRunner(core, cycles, firstStep, access);
}

inline uint8_t& byteAt(Machine& machine, uint32_t address) {
  return (machine.memory() - kReflexCells)[fromFirstCell(address)];
}

EventGuards eventGuardsOf(const Machine& machine);

// As `runReflex`.
inline bool allowsEvent(Core& core, uint32_t event, int64_t cycles) {
  const EventGuard guard = core.eventGuards[event];
  if (!guard.isAll) return runReflex(core, core.machine->eventReflexes[event], cycles);
  return (byteAt(*core.machine, guard.address) & guard.mask) == guard.value;
}
