#include "block.h"

namespace {

constexpr uint32_t kFirstGeneralRegister = 4;

bool isSimple(Mode mode) {
  return mode == Mode::Register || mode == Mode::Constant || mode == Mode::Indexed || mode == Mode::Increment;
}

bool isHooked(const Core& core, Mode mode, uint32_t index, uint32_t address, uint8_t heard) {
  return mode == Mode::Indexed && index == kZeroRegister &&
         (core.hooks[address & 0xffff] & heard & ~hook::kCounter) != 0;
}

bool hasSimpleDestination(const BlockEntry& entry) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  switch (form.destination) {
    case Mode::Register:
      return true;
    case Mode::StackPointer:
      // The interpreter starts it again if SP would leave its window, so it must do no harm up to there.
      return !usesCarry(form.op) && form.source != Mode::Increment && !entry.hooksSource;
    case Mode::Constant:
    case Mode::ProgramCounter:
      return form.op == Op::Mov && !entry.hooksSource;
    case Mode::Status: {
      // CLRC, SETC and DINT, which cannot end a run.
      const uint32_t allowed = form.op == Op::Bic ? status::kC | status::kGie : form.op == Op::Bis ? status::kC : 0;
      return allowed != 0 && form.size == Size::Word && form.source == Mode::Constant &&
             (instruction.sourceValue & ~allowed) == 0;
    }
    case Mode::Indexed:
      return form.source != Mode::Increment || instruction.sourceRegister != instruction.destinationRegister;
    default:
      return false;
  }
}

// Of the MSP430X's: blocks of registers, shifts by a fixed count, CALLA to a fixed address and RETA.
bool canTranslateExtended(const Core& core, const Instruction& instruction) {
  const Form form = instruction.form();
  const uint32_t first = instruction.destinationRegister;
  const uint32_t count = instruction.sourceValue;
  if (form.op == Op::PushMany) return first + 1 >= kFirstGeneralRegister + count;
  if (form.op == Op::PopMany) return first >= kFirstGeneralRegister && first + count <= 16;
  if (form.repeats) {
    const bool hasFixedCycles = (instruction.destinationValue & (repeat::kFromRegister | repeat::kTimed)) == 0;
    return hasFixedCycles && form.size == Size::Word && form.op < Op::Push && form.op != Op::Dadd &&
           form.destination == Mode::Register && (form.source == Mode::Register || form.source == Mode::Constant);
  }
  if (form.op == Op::Call) return form.source == Mode::Constant && instruction.sourceValue < core.memorySize;
  return form.op == Op::Mov && form.destination == Mode::ProgramCounter && form.source == Mode::Increment &&
         instruction.sourceRegister == kSp;
}

bool canTranslate(const Core& core, const BlockEntry& entry) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  if (form.op >= Op::Jne) return true;
  if (instruction.stops()) return false;
  if (form.size == Size::Address || form.repeats || form.op > Op::Reti) return canTranslateExtended(core, instruction);
  if (form.op == Op::Dadd || form.op == Op::Reti || !isSimple(form.source)) return false;
  return form.op < Op::Push ? hasSimpleDestination(entry) : instruction.sourceRegister != kSp && !entry.hooksSource;
}

BlockEntry describe(const Core& core, Instruction* instruction, uint32_t cyclesBefore) {
  BlockEntry entry{instruction, cyclesBefore, true, true, false, false, false, false, false, {Loop::Kind::Other, 0, 0}};
  const Form form = instruction->form();
  if (form.op >= Op::Jne) {
    if (core.machine->skipsLoops != 0) entry.loop = classifyLoop(instruction);
    if (entry.loop.kind == Loop::Kind::Unknown) entry.loop.kind = Loop::Kind::Other;
    return entry;
  }
  entry.hooksSource = isHooked(core, form.source, instruction->sourceRegister, instruction->sourceValue, hook::kOnLoad);
  entry.hooksDestination = isHooked(core, form.destination, instruction->destinationRegister,
                                    instruction->destinationValue, destinationHooks(form.op));
  entry.isInterpreted = !canTranslate(core, entry);
  if (entry.isInterpreted) entry.hooksSource = entry.hooksDestination = false;
  return entry;
}

bool endsBlock(const Instruction& instruction) {
  return instruction.op == Op::Jmp || instruction.op == Op::Call ||
         (instruction.op < Op::Push && instruction.form().destination == Mode::ProgramCounter);
}

void markJumpTargets(Block& block) {
  for (const BlockEntry& jump : block) {
    if (jump.instruction->op < Op::Jne) continue;
    for (BlockEntry& entry : block) entry.isJumpedTo |= entry.instruction == targetOf(*jump.instruction);
  }
}

void markLateFlags(Block& block) {
  bool hostHasFlags = false;
  for (BlockEntry& entry : block) {
    const Form form = entry.instruction->form();
    if (form.op >= Op::Jne) {
      hostHasFlags &= form.op != Op::Jmp && !entry.isJumpedTo && !entry.instruction->counted();
      entry.savesFlags = hostHasFlags;
    } else {
      hostHasFlags = leavesHostFlags(form.op) && !form.repeats && !entry.callsOut() &&
                     (form.destination == Mode::Register || form.destination == Mode::Indexed);
    }
  }
}

bool mayLeaveAt(const Core& core, Mode mode, uint32_t index, uint32_t offset, uint8_t unwanted) {
  return isMemory(mode) && (index != kZeroRegister || !isAlwaysPlain(core, offset, unwanted));
}

// Whether the block may be left before the instruction has set any flag.
bool mayLeave(const Core& core, const BlockEntry& entry) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  if (form.op >= Op::Push || entry.isInterpreted) return !entry.savesFlags;
  return (form.destination == Mode::StackPointer && !setsFlags(form.op)) ||
         mayLeaveAt(core, form.source, instruction.sourceRegister, instruction.sourceValue, hook::kOnLoad) ||
         mayLeaveAt(core, form.destination, instruction.destinationRegister, instruction.destinationValue,
                    destinationHooks(form.op));
}

void markSeenFlags(const Core& core, Block& block) {
  bool carry = true;
  bool others = true;
  for (auto entry = block.rbegin(); entry != block.rend(); ++entry) {
    const Op op = entry->instruction->op;
    entry->carryIsSeen = carry || entry->callsOut();
    entry->otherFlagsAreSeen = others || entry->callsOut();
    if (mayLeave(core, *entry)) {
      carry = others = true;
    } else if (op < Op::Push && setsFlags(op)) {
      carry = usesCarry(op);
      others = false;
    }
  }
}

}  // namespace

Block findBlock(const Core& core, Instruction* first) {
  Block block;
  uint32_t cycles = 0;
  for (Instruction* at = first; at - first <= kMaxBlockWords - int32_t{kMaxInstructionWords}; at += at->form().words) {
    if (at->op == Op::Undecoded || at->checked()) break;
    block.push_back(describe(core, at, cycles));
    cycles += at->cycles;
    if (block.back().isInterpreted || endsBlock(*at)) break;
  }
  markJumpTargets(block);
  markLateFlags(block);
  markSeenFlags(core, block);
  return block;
}
