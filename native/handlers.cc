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

enum : uint16_t { kChoose, kGeneral, kPollingLoop, kDelayLoop, kWarming, kCounting, kFirstSpecialised };
using HandlerTable = std::array<Handler, kFirstSpecialised + kForms.count>;

ALWAYS_INLINE int32_t leave(Machine& machine, uint32_t pc, int32_t left) {
  machine.registers[kPc] = pc;
  return left;
}

ALWAYS_INLINE int32_t leaveUndecoded(Machine& machine, uint32_t pc, int32_t left, Core& core) {
  machine.undecoded = 1;
  core.stop = Stop::Run;
  return leave(machine, pc, left);
}

ALWAYS_INLINE int32_t dispatch(HANDLER_PARAMETERS) {
  if (RARELY(left <= 0)) return leave(machine, core.addressOf(instruction), left);
  return core.handlers[instruction->handler](HANDLER_ARGUMENTS);
}

ALWAYS_INLINE int32_t dispatchAt(Machine& machine, uint32_t pc, int32_t left, const uint8_t* hooks, Core& core) {
  if (RARELY(pc >= core.memorySize))
    return left > 0 ? leaveUndecoded(machine, pc, left, core) : leave(machine, pc, left);
  return dispatch(machine, core.table + pc / 2, left, hooks, core);
}

template <bool kHooked>
ALWAYS_INLINE int32_t finish(const Step<kHooked>& step, Instruction* instruction, const uint8_t* hooks) {
  Instruction* next = instruction + step.form.words;
  const bool mayStop = kHooked || step.form.destination == Mode::Status || step.form.op == Op::Reti;
  if (step.stackLeftWindow || (mayStop && step.core.stop != Stop::Nothing)) {
    return leave(step.machine, step.branches ? step.target : step.core.addressOf(next), step.left);
  }
  if (step.branches) return dispatchAt(step.machine, step.target, step.left, hooks, step.core);
  return dispatch(step.machine, next, step.left, hooks, step.core);
}

ALWAYS_INLINE int32_t jump(Op op, HANDLER_PARAMETERS) {
  left -= instruction->cycles;
  if (!isTaken(machine, op)) return dispatch(machine, instruction + 1, left, hooks, core);
  return dispatch(machine, instruction + static_cast<int32_t>(instruction->destinationValue), left, hooks, core);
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
NEVER_INLINE int32_t specialised(HANDLER_PARAMETERS) {
  constexpr Form form = kForms.forms[kIndex];
  if constexpr (form.op >= Op::Jne) {
    return jump(form.op, HANDLER_ARGUMENTS);
  } else {
    if constexpr (!kHooked && (isMemory(form.source) || isMemory(form.destination) || form.op >= Op::Push)) {
      if (RARELY(!touchesOnlyPlainMemory(form, machine, *instruction, hooks))) {
        return specialised<kIndex, true>(HANDLER_ARGUMENTS);
      }
    }
    Step<kHooked> step{core, machine, instruction, form, left - instruction->cycles};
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

int32_t general(HANDLER_PARAMETERS) {
  if (instruction->checked() && !isUnchanged(core, instruction)) {
    return leaveUndecoded(machine, core.addressOf(instruction), left, core);
  }
  if (instruction->op >= Op::Jne) return jump(instruction->op, HANDLER_ARGUMENTS);
  Step<true> step{core, machine, instruction, instruction->form(), left - instruction->cycles};
  step.execute();
  if (instruction->stops()) {
    machine.stoppedAtBranch = 1;
    core.stop = Stop::Run;
  }
  return finish(step, instruction, hooks);
}

void count(const Core& core, const Instruction* instruction) {
  RunCount& counts = core.countOf(instruction);
  counts.runs++;
  if (instruction->op >= Op::Jne && isTaken(*core.machine, instruction->op)) counts.taken++;
}

// A loop's jump keeps what is known of the loop in its source fields, which it has no other use for.
template <auto kSkip>
int32_t loopJump(HANDLER_PARAMETERS) {
  left -= instruction->cycles;
  if (!isTaken(machine, instruction->op)) {
    core.lastPoll = nullptr;
    return dispatch(machine, instruction + 1, left, hooks, core);
  }
  left = kSkip(core, instruction, left, static_cast<int32_t>(instruction->sourceValue), instruction->sourceRegister);
  return dispatch(machine, instruction + static_cast<int32_t>(instruction->destinationValue), left, hooks, core);
}

NEVER_INLINE uint16_t handlerFor(const Instruction& instruction) {
  if (instruction.checked() || instruction.stops()) return kGeneral;
  const Form form = instruction.form();
  for (uint32_t index = 0; index < kForms.count; index++) {
    if (kForms.forms[index] == form) return static_cast<uint16_t>(kFirstSpecialised + index);
  }
  return kGeneral;
}

NEVER_INLINE void becomeHot(Core& core, Instruction* instruction, uint16_t interpreter) {
  const uint16_t block = core.cache->addBlock(core, instruction);
  instruction->handler = block != 0 ? block : interpreter;
}

int32_t warming(HANDLER_PARAMETERS) {
  CodeCache::Warmth& warmth = core.cache->warmthAt(core.addressOf(instruction));
  if (RARELY(--warmth.runsToGo == 0)) becomeHot(core, instruction, warmth.interpreter);
  return core.handlers[warmth.interpreter](HANDLER_ARGUMENTS);
}

int32_t countAndInterpret(HANDLER_PARAMETERS) {
  if (!instruction->checked() || isUnchanged(core, instruction)) count(core, instruction);
  return core.handlers[core.cache->warmthAt(core.addressOf(instruction)).afterCounting](HANDLER_ARGUMENTS);
}

int32_t choose(HANDLER_PARAMETERS) {
  if (instruction->op == Op::Undecoded) return leaveUndecoded(machine, core.addressOf(instruction), left, core);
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
  core.cache->warmthAt(core.addressOf(instruction)) = {interpreter, kRunsUntilHot, handler};
  instruction->handler = machine.translatesBlocks != 0 ? uint16_t{kWarming} : interpreter;
  return dispatch(HANDLER_ARGUMENTS);
}

template <uint32_t... kIndices>
constexpr HandlerTable listHandlers(std::integer_sequence<uint32_t, kIndices...>) {
  return {choose,  general,           loopJump<skipPolling>,          loopJump<skipDelay>,
          warming, countAndInterpret, specialised<kIndices, false>...};
}

const HandlerTable kHandlers = listHandlers(std::make_integer_sequence<uint32_t, kForms.count>());

}  // namespace

CodeCache* newCodeCache(uint32_t memorySize) {
  return new CodeCache(kHandlers.data(), static_cast<uint32_t>(kHandlers.size()), memorySize);
}

Handler interpreterFor(const Instruction& instruction) { return kHandlers[handlerFor(instruction)]; }

int32_t leaveHere(Machine& machine, Instruction* instruction, int32_t left, const uint8_t*, Core& core) {
  return leave(machine, core.addressOf(instruction), left);
}

int32_t runChain(Core& core, int32_t left) {
  return dispatchAt(*core.machine, core.machine->registers[kPc], left, core.hooks, core);
}
