#include "block.h"

#include "loops.h"

namespace {

bool isPlainOperand(const Core& core, Mode mode, uint32_t index, uint32_t value, uint8_t unwanted) {
  if (mode == Mode::Indexed && index == kZeroRegister)
    return (core.hooks[value & 0xffff] & unwanted & ~hook::kCounter) == 0;
  return mode == Mode::Register || mode == Mode::Constant || mode == Mode::Indexed || mode == Mode::Increment;
}

bool hasPlainDestination(const Core& core, const Instruction& instruction) {
  const Form form = instruction.form();
  switch (form.destination) {
    case Mode::Register:
      return true;
    case Mode::StackPointer:
      // The interpreter starts it again if SP would leave its window, so it must do no harm up to there.
      return !usesCarry(form.op) && form.source != Mode::Increment;
    case Mode::Constant:
    case Mode::ProgramCounter:
      return form.op == Op::Mov;
    case Mode::Status: {
      // CLRC, SETC and DINT, which cannot end a run.
      const uint32_t allowed = form.op == Op::Bic ? status::kC | status::kGie : form.op == Op::Bis ? status::kC : 0;
      return allowed != 0 && form.size == Size::Word && form.source == Mode::Constant &&
             (instruction.sourceValue & ~allowed) == 0;
    }
    case Mode::Indexed:
      if (form.source == Mode::Increment && instruction.sourceRegister == instruction.destinationRegister) return false;
      return isPlainOperand(core, form.destination, instruction.destinationRegister, instruction.destinationValue,
                            destinationHooks(form.op));
    default:
      return false;
  }
}

bool canTranslate(const Core& core, const Instruction& instruction) {
  const Form form = instruction.form();
  if (form.op == Op::Undecoded || instruction.checked() || instruction.repeated() || instruction.stops()) return false;
  if (form.op >= Op::Jne) return core.machine->skipsLoops == 0 || classifyLoop(&instruction).kind == Loop::Kind::Other;
  if (form.size == Size::Address || form.op == Op::Dadd || form.op > Op::Call) return false;
  if (!isPlainOperand(core, form.source, instruction.sourceRegister, instruction.sourceValue, hook::kOnLoad))
    return false;
  if (form.op < Op::Push) return hasPlainDestination(core, instruction);
  return instruction.sourceRegister != kSp;
}

bool endsBlock(const Instruction& instruction) {
  if (instruction.op >= Op::Jne)
    return instruction.op == Op::Jmp || static_cast<int32_t>(instruction.destinationValue) <= 0;
  return instruction.op == Op::Call || instruction.form().destination == Mode::ProgramCounter;
}

void markSeenFlags(Block& block) {
  bool carry = true;
  bool others = true;
  for (auto entry = block.rbegin(); entry != block.rend(); ++entry) {
    const Form form = entry->instruction->form();
    entry->carryIsSeen = carry;
    entry->otherFlagsAreSeen = others;
    // The block may be left at a jump, before any access to memory, and before a write to SP.
    const bool passesFlagsOut = form.destination == Mode::StackPointer && !setsFlags(form.op);
    if (form.op >= Op::Push || isMemory(form.source) || isMemory(form.destination) || passesFlagsOut) {
      carry = others = true;
    } else if (setsFlags(form.op)) {
      carry = usesCarry(form.op);
      others = false;
    }
  }
}

}  // namespace

Block findBlock(const Core& core, Instruction* first) {
  Block block;
  uint32_t cycles = 0;
  for (Instruction* at = first; at - first <= kMaxBlockWords - int32_t{kMaxInstructionWords}; at += at->form().words) {
    if (!canTranslate(core, *at)) break;
    block.push_back({at, cycles, true, true});
    cycles += at->cycles;
    if (endsBlock(*at)) break;
  }
  markSeenFlags(block);
  return block;
}
