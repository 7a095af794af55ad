// The buffer shared with the peripherals. emulator/cpu/state.ts explains its fields.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "counter.h"
#include "hints.h"
#include "instruction.h"

constexpr uint32_t kPc = 0;
constexpr uint32_t kSp = 1;
constexpr uint32_t kSr = 2;
constexpr uint32_t kZeroRegister = 3;

namespace status {
constexpr uint32_t kC = 0x001;
constexpr uint32_t kZ = 0x002;
constexpr uint32_t kN = 0x004;
constexpr uint32_t kGie = 0x008;
constexpr uint32_t kCpuOff = 0x010;
constexpr uint32_t kOscOff = 0x020;
constexpr uint32_t kScg0 = 0x040;
constexpr uint32_t kScg1 = 0x080;
constexpr uint32_t kLowPower = 0x0f0;
constexpr uint32_t kV = 0x100;
constexpr uint32_t kFlags = kC | kZ | kN | kV;
}  // namespace status

namespace hook {
constexpr uint8_t kRead = 0x01;
constexpr uint8_t kWrite = 0x02;
constexpr uint8_t kCounter0 = 0x04;
constexpr uint8_t kCounter1 = 0x08;
constexpr uint8_t kMultiplier = 0x10;
constexpr uint8_t kMirror = 0x20;
constexpr uint8_t kVaries = 0x40;
constexpr uint8_t kCounter = kCounter0 | kCounter1;
constexpr uint8_t kOnLoad = kRead | kCounter0 | kCounter1 | kMirror;
constexpr uint8_t kOnStore = kWrite | kMultiplier | kMirror;
}  // namespace hook

struct Access {
  static constexpr uint32_t kIsWrite = 1 << 20;
  static constexpr uint32_t kIsByte = 1 << 21;
  uint32_t target, value, pc, unused;
};

enum class StepKind : uint8_t {
  End,
  Require,
  RequireUnchanged,
  RequireWritten,
  JumpIf,
  JumpIfWritten,
  Set,
  Copy,
  Store,
  Move,
  Request,
  Withdraw,
  Swap,
  ClearIndexed,
  Post,
  Give,
  SetAlarm,
  RepeatAlarm,
  AlignAlarm,
  Aim
};

struct ReflexStep {
  StepKind kind;
  uint8_t mask;
  uint16_t value, address, link;
};

struct Comparator {
  double due;
  uint16_t value, reflex, counter, unused;
};

struct Note {
  double cycle;
  uint32_t tag, value;
};

constexpr uint32_t kReflexTriggers = 0x200;
constexpr uint32_t kMaxReflexSteps = 512;
constexpr uint32_t kMaxNotes = 32;
constexpr uint32_t kMaxComparators = 16;
constexpr uint32_t kMaxPowerChanges = 256;
constexpr uint16_t kNoCounter = 2;
constexpr uint32_t kSmclkGateEvent = 32;
constexpr uint32_t kEvents = 40;
constexpr int32_t kReflexCells = 192;
constexpr uint32_t kSignBit = 0x80000000;
constexpr uint32_t kMaxAccesses = 40;
constexpr uint32_t kPageBits = 8;
constexpr uint32_t kPages = 256;

// Memory follows it in the buffer.
struct Machine {
  uint32_t registers[17];
  uint32_t result;
  // 0 or 1, in the low byte of their fields, where a translated block can set them in one step.
  alignas(4) uint8_t carry;
  alignas(4) uint8_t overflow;
  uint32_t pending;
  uint32_t undecoded;
  uint32_t accessCount;
  uint32_t multiplierMode;
  int32_t budget;
  uint32_t mirrorOffset;
  uint32_t reflexesRun;
  uint32_t isSpeculating;
  uint32_t branchedFrom;
  uint32_t branchedTo;
  uint32_t noteCount;
  uint32_t armedComparators;
  double cycles;
  double enabledAt;
  Counter counters[2];
  double nextDue;
  uint32_t stackLow;
  uint32_t stackHigh;
  uint32_t stackMovedBy;
  uint32_t skipsLoops;
  uint32_t translatesBlocks;
  uint32_t stoppedAtBranch;
  uint32_t refused;
  uint32_t powerChangeCount;
  uint32_t interruptCycles;
  uint32_t vectorCount;
  double comparedAt[2];
  Comparator comparators[kMaxComparators];
  Access accesses[kMaxAccesses];
  uint16_t readReflexes[kReflexTriggers];
  uint16_t writeReflexes[kReflexTriggers];
  uint16_t eventReflexes[kEvents];
  ReflexStep reflexSteps[kMaxReflexSteps];
  Note notes[kMaxNotes];
  double powerChanges[kMaxPowerChanges];
  uint8_t changedPages[kPages];
  uint8_t reflexCells[kReflexCells];

  uint8_t* memory() { return reinterpret_cast<uint8_t*>(this + 1); }

  uint32_t word(uint32_t address) {
    uint16_t value;
    std::memcpy(&value, memory() + address, 2);
    return value;
  }

  void setWord(uint32_t address, uint32_t value) {
    const auto low = static_cast<uint16_t>(value);
    std::memcpy(memory() + address, &low, 2);
    markChanged(address);
  }

  void setByte(uint32_t address, uint32_t value) {
    memory()[address] = static_cast<uint8_t>(value);
    markChanged(address);
  }

  void markChanged(uint32_t address) { changedPages[(address >> kPageBits) % kPages] = 1; }

  bool zero() const { return (result & 0xfffff) == 0; }

  uint32_t status() const {
    return registers[kSr] | carry | (zero() ? status::kZ : 0) | (result & kSignBit ? status::kN : 0) |
           (overflow != 0 ? status::kV : 0);
  }

  void setStatus(uint32_t value) {
    registers[kSr] = value & (status::kGie | status::kLowPower);
    carry = value & status::kC;
    result = (value & status::kN ? kSignBit : 0) | (value & status::kZ ? 0 : 1);
    overflow = value & status::kV ? 1 : 0;
  }
};
static_assert(offsetof(Machine, cycles) == 128 && offsetof(Machine, accesses) == 624 && sizeof(Machine) == 10496);

constexpr uint8_t destinationHooks(Op op) {
  return (op == Op::Mov ? 0 : hook::kOnLoad) | (writesResult(op) ? hook::kOnStore : 0);
}
