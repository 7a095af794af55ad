// Threaded dispatch: each handler ends by calling the next instruction's, which compilers turn into a jump.
#include "handlers.h"

#include <algorithm>
#include <utility>

#include "forms.h"
#include "loop-skipping.h"
#include "loops.h"
#include "step.h"

namespace {

// An instruction that has run this often starts a translated block.
constexpr uint16_t kRunsUntilHot = 24;

enum : uint16_t { kChoose, kBlock, kGeneral, kPollingLoop, kDelayLoop, kWarming, kCounting, kFirstSpecialised };
static_assert(kBlock == kBlockHandler);
using HandlerTable = std::array<Handler, kFirstSpecialised + kForms.count>;

extern const HandlerTable kHandlers;

ALWAYS_INLINE int64_t leave(Machine& machine, uint32_t pc, int64_t cycles) {
  machine.registers[kPc] = pc;
  return cycles;
}

ALWAYS_INLINE int64_t leaveUndecoded(Machine& machine, uint32_t pc, int64_t cycles, Core& core) {
  machine.undecoded = 1;
  core.halt(Stop::Run);
  return leave(machine, pc, cycles);
}

ALWAYS_INLINE int64_t dispatch(HANDLER_PARAMETERS) {
  if (RARELY(cycles >= core.deadline)) return leave(machine, core.addressOf(instruction), cycles);
  return kHandlers[instruction->handler](HANDLER_ARGUMENTS);
}

ALWAYS_INLINE int64_t dispatchAt(Machine& machine, uint32_t pc, int64_t cycles, const uint8_t* hooks, Core& core) {
  if (RARELY(pc >= core.memorySize))
    return cycles < core.deadline ? leaveUndecoded(machine, pc, cycles, core) : leave(machine, pc, cycles);
  return dispatch(machine, core.table + pc / 2, cycles, hooks, core);
}

template <bool kHooked>
ALWAYS_INLINE int64_t finish(const Step<kHooked>& step, Instruction* instruction, const uint8_t* hooks) {
  if (step.branches) return dispatchAt(step.machine, step.target, step.cycles, hooks, step.core);
  return dispatch(step.machine, instruction + step.form.words, step.cycles, hooks, step.core);
}

ALWAYS_INLINE int64_t jump(Op op, HANDLER_PARAMETERS) {
  cycles += instruction->cycles;
  if (!isTaken(machine, op)) return dispatch(machine, instruction + 1, cycles, hooks, core);
  return dispatch(machine, instruction + static_cast<int32_t>(instruction->destinationValue), cycles, hooks, core);
}

// Whether `bytes` from base + offset lie below 64 KiB, and stay there after an increment, with none of `unwanted`.
ALWAYS_INLINE bool isPlain(uint32_t base, uint32_t offset, Size size, const uint8_t* hooks, uint8_t unwanted) {
  const uint32_t at = aligned((base + offset) & 0xffff, size);
  if (size == Size::Address && (at > 0xfffc || hooks[at + 2] & unwanted)) return false;
  return base < 0xfffc && (hooks[at] & unwanted) == 0;
}

// A 20-bit sum does not wrap at 64 KiB, so it is judged as a base of its own.
ALWAYS_INLINE bool isPlain(Mode mode, uint32_t base, uint32_t offset, Size size, const uint8_t* hooks,
                           uint8_t unwanted) {
  if (mode == Mode::IndexedWide) return isPlain((base + offset) & 0xfffff, 0, size, hooks, unwanted);
  return isPlain(base, mode == Mode::Increment ? 0 : offset, size, hooks, unwanted);
}

// The stack that PUSHM or POPM covers.
ALWAYS_INLINE bool isPlainBlock(Form form, uint32_t sp, uint32_t count, const uint8_t* hooks) {
  const uint32_t bytes = count * stackStep(form.size);
  const uint32_t lowest = form.op == Op::PushMany ? sp - bytes : sp;
  if (lowest >= 0xfffc || lowest + bytes >= 0xfffc) return false;
  uint8_t found = 0;
  for (uint32_t at = lowest; at < lowest + bytes; at += 2) found |= hooks[at & ~1U];
  return (found & (form.op == Op::PushMany ? hook::kOnStore : hook::kOnLoad)) == 0;
}

ALWAYS_INLINE bool touchesOnlyPlainMemory(Form form, const Machine& machine, const Instruction& instruction,
                                          const uint8_t* hooks) {
  const uint32_t sp = machine.registers[kSp];
  if (form.op == Op::Reti) return isPlain(sp, 0, Size::Address, hooks, hook::kOnLoad);
  if (form.op == Op::PushMany || form.op == Op::PopMany) return isPlainBlock(form, sp, instruction.sourceValue, hooks);
  if (form.op == Op::Push || form.op == Op::Call) {
    if (isMemory(form.source) && instruction.sourceRegister == kSp) return false;
    if (!isPlain(sp, 0 - stackStep(form.size), form.size, hooks, hook::kOnStore)) return false;
  }
  if (isMemory(form.source)) {
    const uint32_t pointer = machine.registers[instruction.sourceRegister];
    if (!isPlain(form.source, pointer, instruction.sourceValue, form.size, hooks, hook::kOnLoad)) return false;
  }
  if (!isMemory(form.destination)) return true;
  if (form.source == Mode::Increment && instruction.sourceRegister == instruction.destinationRegister) return false;
  const uint32_t base = machine.registers[instruction.destinationRegister];
  return isPlain(form.destination, base, instruction.destinationValue, form.size, hooks, destinationHooks(form.op));
}

template <uint32_t kIndex, bool kHooked>
NEVER_INLINE int64_t specialised(HANDLER_PARAMETERS) {
  constexpr Form form = kForms.forms[kIndex];
  if constexpr (form.op >= Op::Jne) {
    return jump(form.op, HANDLER_ARGUMENTS);
  } else {
    if constexpr (!kHooked && (isMemory(form.source) || isMemory(form.destination) || form.op >= Op::Push)) {
      if (RARELY(!touchesOnlyPlainMemory(form, machine, *instruction, hooks))) {
        return specialised<kIndex, true>(HANDLER_ARGUMENTS);
      }
    }
    Step<kHooked> step{core, machine, instruction, form, cycles + instruction->cycles};
    step.execute();
    return finish(step, instruction, hooks);
  }
}

bool isUnchanged(Core& core, const Instruction* instruction) {
  const uint32_t pc = core.addressOf(instruction);
  const uint32_t words = std::min<uint32_t>(instruction->form().words, kMaxInstructionWords);
  for (uint32_t i = 0; i < words; i++) {
    uint32_t address = pc + 2 * i;
    if (address < core.memorySize && core.hooks[address] & hook::kMirror) address += core.machine->mirrorOffset & ~1U;
    if (address >= core.memorySize) return false;
    if (core.machine->word(address) != core.sources[pc / 2 * kMaxInstructionWords + i]) return false;
  }
  return true;
}

int64_t general(HANDLER_PARAMETERS) {
  if (instruction->checked() && !isUnchanged(core, instruction)) {
    return leaveUndecoded(machine, core.addressOf(instruction), cycles, core);
  }
  if (instruction->op >= Op::Jne) return jump(instruction->op, HANDLER_ARGUMENTS);
  Step<true> step{core, machine, instruction, instruction->form(), cycles + instruction->cycles};
  step.execute();
  if (instruction->stops()) {
    machine.stoppedAtBranch = 1;
    core.halt(Stop::Run);
  }
  return finish(step, instruction, hooks);
}

void count(const Core& core, const Instruction* instruction) {
  RunCount& counts = core.countOf(instruction);
  counts.runs++;
  if (instruction->op >= Op::Jne && isTaken(*core.machine, instruction->op)) counts.taken++;
}

// A loop's jump keeps what is known of the loop in its source fields, which it has no other use for.
template <Loop::Kind kKind>
int64_t loopJump(HANDLER_PARAMETERS) {
  cycles += instruction->cycles;
  if (!isTaken(machine, instruction->op)) return dispatch(machine, instruction + 1, cycles, hooks, core);
  const Loop loop{kKind, static_cast<uint8_t>(instruction->sourceValue), instruction->sourceRegister};
  cycles = (kKind == Loop::Kind::Polling ? skipPolling : skipDelay)(core, cycles, core.addressOf(instruction), loop);
  return dispatch(machine, instruction + static_cast<int32_t>(instruction->destinationValue), cycles, hooks, core);
}

NEVER_INLINE uint16_t handlerFor(const Instruction& instruction) {
  if (instruction.checked() || instruction.stops()) return kGeneral;
  const auto* found = std::find(kFormKeys.begin(), kFormKeys.end(), instruction.form().key());
  return found == kFormKeys.end() ? uint16_t{kGeneral}
                                  : static_cast<uint16_t>(kFirstSpecialised + (found - kFormKeys.begin()));
}

ALWAYS_INLINE int64_t runBlock(HANDLER_PARAMETERS) {
  CodeCache& cache = *core.cache;
  if (RARELY(!mayEnterBlock(core))) {
    return kHandlers[cache.warmthAt(core.addressOf(instruction)).interpreter](HANDLER_ARGUMENTS);
  }
  const auto [reached, isHandedOver] = cache.runBlock(core, core.addressOf(instruction), cycles);
  core.deadline = std::min(core.deadline, core.chainEnd);
  const uint32_t pc = machine.registers[kPc];
  if (!isHandedOver) return dispatchAt(machine, pc, reached, hooks, core);
  return kHandlers[cache.warmthAt(pc).afterCounting](machine, core.table + pc / 2, reached, hooks, core);
}

int64_t block(HANDLER_PARAMETERS) { return runBlock(HANDLER_ARGUMENTS); }

int64_t warming(HANDLER_PARAMETERS) {
  Warmth& warmth = core.cache->warmthAt(core.addressOf(instruction));
  if (instruction->op >= Op::Jne) warmth.countJump(isTaken(machine, instruction->op));
  if (RARELY(--warmth.runsToGo == 0)) {
    instruction->handler = core.cache->addBlock(core, instruction) ? uint16_t{kBlock} : warmth.interpreter;
  }
  return kHandlers[warmth.interpreter](HANDLER_ARGUMENTS);
}

int64_t countAndInterpret(HANDLER_PARAMETERS) {
  if (!instruction->checked() || isUnchanged(core, instruction)) count(core, instruction);
  return kHandlers[core.cache->warmthAt(core.addressOf(instruction)).afterCounting](HANDLER_ARGUMENTS);
}

int64_t choose(HANDLER_PARAMETERS) {
  if (instruction->op == Op::Undecoded) return leaveUndecoded(machine, core.addressOf(instruction), cycles, core);
  const bool mayLoop = machine.skipsLoops != 0 && instruction->op >= Op::Jne && !instruction->checked();
  const Loop loop = mayLoop ? classifyLoop(instruction) : Loop{Loop::Kind::Other, 0, 0};
  if (loop.kind == Loop::Kind::Unknown) {
    if (instruction->counted()) count(core, instruction);
    return general(HANDLER_ARGUMENTS);
  }
  uint16_t handler = handlerFor(*instruction);
  if (loop.kind != Loop::Kind::Other) {
    handler = loop.kind == Loop::Kind::Polling ? kPollingLoop : kDelayLoop;
    instruction->sourceValue = loop.cycles;
    instruction->sourceRegister = loop.counter;
  }
  const uint16_t interpreter = instruction->counted() ? uint16_t{kCounting} : handler;
  core.cache->warmthAt(core.addressOf(instruction)) = {interpreter, handler, kRunsUntilHot};
  instruction->handler = core.runsBlocks ? uint16_t{kWarming} : interpreter;
  return dispatch(HANDLER_ARGUMENTS);
}

template <uint32_t... kIndices>
constexpr HandlerTable listHandlers(std::integer_sequence<uint32_t, kIndices...>) {
  return {choose,
          block,
          general,
          loopJump<Loop::Kind::Polling>,
          loopJump<Loop::Kind::Delay>,
          warming,
          countAndInterpret,
          specialised<kIndices, false>...};
}

const HandlerTable kHandlers = listHandlers(std::make_integer_sequence<uint32_t, kForms.count>());

}  // namespace

int64_t runChain(Core& core, int64_t cycles) {
  Machine& machine = *core.machine;
  const uint32_t pc = machine.registers[kPc];
  // The usual case, with no jump through the table.
  if (pc < core.memorySize && core.table[pc / 2].handler == kBlock && cycles < core.deadline) {
    return runBlock(machine, core.table + pc / 2, cycles, core.hooks, core);
  }
  return dispatchAt(machine, pc, cycles, core.hooks, core);
}
