#include "hooked-memory.h"

#include "reflex.h"

namespace {

// SLAU049 7.3.
constexpr uint32_t kMpy = 0x130;
constexpr uint32_t kOp2 = 0x138;
constexpr uint32_t kResLo = 0x13a;
constexpr uint32_t kResHi = 0x13c;
constexpr uint32_t kSumExt = 0x13e;
constexpr uint32_t kSigned = 2;
constexpr uint32_t kAccumulate = 4;

void log(Core& core, uint32_t target, uint32_t value, const Instruction* by) {
  Machine& machine = *core.machine;
  core.halt(Stop::Run);
  if (machine.accessCount < kMaxAccesses)
    machine.accesses[machine.accessCount++] = {target, value, core.addressOf(by), 0};
}

bool reflexTakes(Core& core, const uint16_t* reflexes, uint32_t address, uint32_t value, int64_t cycles) {
  return address < kReflexTriggers && reflexes[address] != 0 && core.machine->accessCount == 0 &&
         runReflex(core, reflexes[address], cycles, accessOf(address, value));
}

uint8_t resolve(const Core& core, uint32_t& address) {
  if (address < core.memorySize && core.hooks[address] & hook::kMirror) address += core.machine->mirrorOffset & ~1U;
  return address < core.memorySize ? core.hooks[address] : hook::kRead | hook::kWrite;
}

}  // namespace

void refreshCounter(Core& core, int64_t cycles, uint32_t address) {
  const uint32_t index = counterOf(core.hooks[address]);
  core.counterReadAt[index] = cycles;
  core.machine->setWord(address & ~1U, core.machine->counters[index].valueAt(cycles));
}

void writeMultiplier(Core& core, int64_t, uint32_t address, uint32_t value) {
  Machine& machine = *core.machine;
  if (address != kOp2) {
    machine.multiplierMode = address - kMpy;
    for (uint32_t at = kMpy; at < kOp2; at += 2) machine.setWord(at, value);
    return;
  }
  const uint32_t mode = machine.multiplierMode;
  const uint32_t first = machine.word(kMpy);
  const int64_t product =
      mode & kSigned ? int64_t{static_cast<int16_t>(first)} * static_cast<int16_t>(value) : int64_t{first} * value;
  const int64_t sum = product + (mode & kAccumulate ? machine.word(kResHi) << 16 | machine.word(kResLo) : 0);
  const auto low = static_cast<uint32_t>(sum);
  machine.setWord(kOp2, value);
  machine.setWord(kResLo, low);
  machine.setWord(kResHi, low >> 16);
  machine.setWord(kSumExt, mode & kSigned ? 0 - (low >> 31) : static_cast<uint32_t>(sum >> 32));
}

uint32_t loadHooked(Core& core, const Instruction* by, int64_t cycles, uint32_t address, bool isByte) {
  Machine& machine = *core.machine;
  const uint8_t hooks = resolve(core, address);
  if (hooks & hook::kOnLoad & ~hook::kCounter) core.lastPoll = nullptr;
  if (hooks & hook::kCounter) refreshCounter(core, cycles, address);
  const uint32_t value = address >= core.memorySize ? 0 : isByte ? machine.memory()[address] : machine.word(address);
  if (hooks & hook::kRead && !reflexTakes(core, machine.readReflexes, address, 0, cycles)) {
    log(core, address | (isByte ? Access::kIsByte : 0), value, by);
  }
  return value;
}

void storeHooked(Core& core, const Instruction* by, int64_t cycles, uint32_t address, bool isByte, uint32_t value) {
  Machine& machine = *core.machine;
  const uint8_t hooks = resolve(core, address);
  if (hooks & hook::kWrite) {
    if (reflexTakes(core, machine.writeReflexes, address, value, cycles)) return;
    log(core, address | Access::kIsWrite | (isByte ? Access::kIsByte : 0), value, by);
  } else if (hooks & hook::kMultiplier) {
    writeMultiplier(core, cycles, address, value);
  } else if (isByte) {
    machine.setByte(address, value);
  } else {
    machine.setWord(address, value);
  }
}
