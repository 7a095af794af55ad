#include "block-entry.h"

namespace {

constexpr uint32_t kFirstGeneralRegister = 4;

Reach reachFixed(const Core& core, uint32_t address, Size size, uint8_t heard) {
  if (size == Size::Address) {
    const bool isPlain =
        address < kPlainEnd && ((core.hooks[address] | core.hooks[address + 2]) & (heard | hook::kVaries)) == 0;
    return isPlain ? Reach::Fixed : Reach::Never;
  }
  const uint8_t hooks = usualHooks(core, address) & heard;
  if (hooks == 0) return Reach::Fixed;
  if (address >= kReflexTriggers) return Reach::Never;
  if (hooks == hook::kCounter0 || hooks == hook::kCounter1) return Reach::Counter;
  if (hooks == hook::kMultiplier) return Reach::Multiplier;
  if (hooks == hook::kRead && core.machine->readReflexes[address] != 0) return Reach::Reflex;
  return hooks == hook::kWrite && core.machine->writeReflexes[address] != 0 ? Reach::Reflex : Reach::Never;
}

Reach reach(const Core& core, Mode mode, uint32_t index, uint32_t value, Size size, uint8_t heard) {
  if (!isMemory(mode)) return Reach::Direct;
  if (index == kSp) return Reach::Stack;
  if (index != kZeroRegister) return Reach::Computed;
  return mode == Mode::Indexed && value <= 0xffff ? reachFixed(core, aligned(value, size), size, heard) : Reach::Never;
}

bool canWriteStatus(const BlockEntry& entry, Form form) {
  if (form.size != Size::Word || entry.source == Reach::Reflex || form.source == Mode::Status) return false;
  if (form.op == Op::Mov || isLightStatusChange(*entry.instruction)) return true;
  if (form.source != Mode::Constant) return form.op == Op::Bis && form.source == Mode::Register;
  return (form.op == Op::Bis || form.op == Op::Bic) && (entry.instruction->sourceValue & status::kFlags) == 0;
}

bool canWrite(const BlockEntry& entry, Form form) {
  const Instruction& instruction = *entry.instruction;
  switch (form.destination) {
    case Mode::Register:
      return true;
    case Mode::StackPointer:
      return (form.op == Op::Add || form.op == Op::Sub) && form.size != Size::Byte && form.source == Mode::Constant &&
             instruction.sourceValue % 2 == 0;
    case Mode::Constant:
    case Mode::ProgramCounter:
      return form.op == Op::Mov && entry.source != Reach::Reflex && form.source != Mode::Status;
    case Mode::Status:
      return canWriteStatus(entry, form);
    default:
      break;
  }
  if (form.destination == Mode::Increment || form.source == Mode::Status) return false;
  if (form.source == Mode::Increment && instruction.sourceRegister == instruction.destinationRegister) return false;
  // If its reflex fails, the interpreter starts the instruction again.
  const bool isHeard = entry.destination == Reach::Reflex || entry.destination == Reach::Multiplier;
  return !isHeard || (writesResult(form.op) && !usesCarry(form.op) && entry.source != Reach::Reflex);
}

// What compilers use of the MSP430X's 20-bit operations.
bool canComputeAddress(const BlockEntry& entry, Form form) {
  const bool isArithmetic = form.op == Op::Add || form.op == Op::Sub || form.op == Op::Cmp || form.op == Op::Sxt;
  const bool isDirect = entry.source == Reach::Direct && entry.destination == Reach::Direct;
  return form.source != Mode::Status && (form.op == Op::Mov || (isArithmetic && isDirect));
}

bool canRepeat(const Instruction& instruction, Form form) {
  const bool hasFixedCycles = (instruction.destinationValue & (repeat::kFromRegister | repeat::kTimed)) == 0;
  return hasFixedCycles && form.size == Size::Word && form.op < Op::Push && form.destination == Mode::Register &&
         (form.source == Mode::Register || form.source == Mode::Constant);
}

bool canTranslate(const BlockEntry& entry) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  if (instruction.stops() || form.op == Op::Dadd || entry.source == Reach::Never || entry.destination == Reach::Never)
    return false;
  if (form.repeats) return canRepeat(instruction, form);
  switch (form.op) {
    case Op::PushMany:
      return instruction.destinationRegister + 1U >= kFirstGeneralRegister + instruction.sourceValue;
    case Op::PopMany:
      return instruction.destinationRegister >= kFirstGeneralRegister &&
             instruction.destinationRegister + instruction.sourceValue <= 16;
    case Op::Reti:
      return true;
    case Op::Push:
    case Op::Call:
      return instruction.sourceRegister != kSp && entry.source != Reach::Reflex &&
             (form.op == Op::Push || (form.source != Mode::Status && form.size != Size::Byte));
    default:
      return canWrite(entry, form) && (form.size != Size::Address || canComputeAddress(entry, form));
  }
}

StackUse stackUseOf(const BlockEntry& entry) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  const auto step = static_cast<int32_t>(stackStep(form.size));
  StackUse use;
  const auto touch = [&](uint32_t offset) {
    const int32_t at = signedValue(offset, Size::Address) & ~1;
    use = {std::min(use.low, at), std::max(use.high, at + step), 0};
  };
  if (entry.source == Reach::Stack && form.source != Mode::Increment) touch(instruction.sourceValue);
  if (entry.destination == Reach::Stack) touch(instruction.destinationValue);

  if (form.op == Op::Push || form.op == Op::Call) {
    use.shift = -step;
  } else if (form.op == Op::Reti) {
    use.shift = 4;
  } else if (form.op > Op::Reti) {
    use.shift = (form.op == Op::PushMany ? -step : step) * static_cast<int32_t>(instruction.sourceValue);
  } else if (form.destination == Mode::StackPointer) {
    use.shift = (form.op == Op::Sub ? -1 : 1) * signedValue(instruction.sourceValue, form.size);
  } else if (entry.source == Reach::Stack && form.source == Mode::Increment) {
    use.shift = step;
  }
  return {std::min(use.low, use.shift), std::max(use.high, use.shift), use.shift};
}

}  // namespace

bool isLightStatusChange(const Instruction& instruction) {
  const Form form = instruction.form();
  const uint32_t allowed = form.op == Op::Bic ? status::kC | status::kGie : form.op == Op::Bis ? status::kC : 0;
  return allowed != 0 && form.source == Mode::Constant && (instruction.sourceValue & ~allowed) == 0;
}

bool BlockEntry::movesDeadline() const {
  const bool writesStatus = instruction->op < Op::Push && instruction->form().destination == Mode::Status;
  return source == Reach::Reflex || destination == Reach::Reflex ||
         (writesStatus && !isLightStatusChange(*instruction));
}

BlockEntry describe(const Core& core, Instruction* instruction) {
  BlockEntry entry{instruction};
  const Form form = instruction->form();
  if (form.op >= Op::Jne) {
    if (core.machine->skipsLoops != 0) entry.loop = classifyLoop(instruction);
    if (entry.loop.kind == Loop::Kind::Unknown) entry.loop.kind = Loop::Kind::Other;
    return entry;
  }
  entry.source =
      reach(core, form.source, instruction->sourceRegister, instruction->sourceValue, form.size, hook::kOnLoad);
  entry.destination = reach(core, form.destination, instruction->destinationRegister, instruction->destinationValue,
                            form.size, destinationHooks(form.op));
  entry.isInterpreted = !canTranslate(entry);
  if (!entry.isInterpreted) entry.stack = stackUseOf(entry);
  return entry;
}
