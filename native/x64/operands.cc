#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../hooked-memory.h"
#include "operands.h"

namespace x64 {

namespace {

struct Wanted {
  Reach reach;
  Mode mode;
  uint32_t index;
  uint32_t value;
  uint8_t unwantedHooks;
};

class Locator {
 public:
  Locator(Context& context, const BlockEntry& entry)
      : c_(context), a_(context.a), entry_(entry), size_(entry.instruction->form().size) {}

  // The tests that need RAX and RCX.
  void prepare(const Wanted& wanted) {
    if (wanted.reach == Reach::Direct || wanted.reach == Reach::Stack || wanted.reach == Reach::Computed) return;
    const uint32_t address = aligned(wanted.value, size_);
    const uint8_t hooks = usualHooks(c_.core, address);
    if (hooks & hook::kVaries) {
      const uint32_t otherwise = handOver();
      a_.load(Width::Qword, kRax, kHooks);
      a_.aluWith(Alu::Cmp, Width::Byte, at(kRax, static_cast<int32_t>(address)), hooks);
      a_.jumpIf(If::NotZero, otherwise);
    }
    if (wanted.reach == Reach::Counter) refreshCounter(address, counterOf(hooks));
  }

  Operand locate(const Wanted& wanted, Reg address) {
    const int32_t offset = wanted.mode == Mode::Increment ? 0 : signedValue(wanted.value, Size::Address);
    switch (wanted.reach) {
      case Reach::Direct:
        return cpuRegister(wanted.index);
      case Reach::Stack:
        return memoryAt(kStackPointer, size_ == Size::Byte ? offset : offset & ~1);
      case Reach::Computed:
        return compute(wanted, offset, address);
      default:
        return memoryAt(kNoReg, static_cast<int32_t>(aligned(wanted.value, size_)));
    }
  }

 private:
  uint32_t handOver() {
    if (handOver_ == 0) handOver_ = c_.coldHandOver(entry_);
    return handOver_;
  }

  void refreshCounter(uint32_t address, uint32_t index) {
    const auto counterField = [&](size_t offset) {
      return field(offsetof(Machine, counters) + sizeof(Counter) * index + offset);
    };
    a_.loadAddress(Width::Qword, kRax, cyclesAt(entry_.cyclesAfter()));
    a_.alu(Alu::Cmp, Width::Qword, kRax, counterField(offsetof(Counter, isLinearUntil)));
    const Jump isStale = a_.jumpIf(If::NotLess);
    a_.store(Width::Qword, coreField(offsetof(Core, counterReadAt) + sizeof(int64_t) * index), kRax);
    a_.multiply(kRax, counterField(offsetof(Counter, slope)));
    a_.alu(Alu::Add, Width::Qword, kRax, counterField(offsetof(Counter, offset)));
    a_.shift(Shift::Shr, Width::Qword, kRax, Counter::kFractionBits);
    a_.store(Width::Word, memoryAt(kNoReg, static_cast<int32_t>(address & ~1U)), kRax);
    const uint32_t back = a_.here();
    a_.aim(isStale, a_.in(Section::Cold, [&] {
      a_.set(Width::Dword, kRcx, address);
      a_.call(c_.routines.refreshCounter);
      a_.jump(back);
    }));
  }

  // The address is counted from the start of the usual range, so that one comparison tests both ends.
  Operand compute(const Wanted& wanted, int32_t offset, Reg address) {
    const Range range = wanted.unwantedHooks & hook::kWrite ? c_.plain.stores : c_.plain.loads;
    const auto start = static_cast<int32_t>(range.start);
    const uint32_t otherwise = handOver();
    const Operand base = cpuRegister(wanted.index);
    if (base.isMemory) a_.load(Width::Dword, address, base);
    a_.loadAddress(Width::Dword, address, at(base.isMemory ? address : base.base, offset - start));
    if (size_ != Size::Byte) a_.aluWith(Alu::And, Width::Dword, address, ~1U);
    a_.aluWith(Alu::Cmp, Width::Dword, address, range.size() - (size_ == Size::Address && range.size() > 0 ? 2 : 0));
    const Jump isOutside = a_.jumpIf(If::NoCarry, otherwise);
    const uint32_t back = a_.here();
    if (size_ != Size::Address) {
      a_.aim(isOutside, a_.in(Section::Cold, [&] {
        a_.aluWith(Alu::Add, Width::Dword, address, range.start);
        testHooks(wanted, address, otherwise);
        a_.aluWith(Alu::Sub, Width::Qword, address, range.start);
        a_.jump(back);
      }));
    }
    return memoryAt(address, start);
  }

  // For an address outside that range, such as one in flash.
  void testHooks(const Wanted& wanted, Reg address, uint32_t otherwise) {
    if (wanted.mode != Mode::IndexedWide) {
      if (c_.mayBeWide(wanted.index)) {
        a_.aluWith(Alu::Cmp, Width::Dword, cpuRegister(wanted.index), 0xffff);
        a_.jumpIf(If::Above, otherwise);
      }
      a_.load(Width::Word, address, address);
    }
    a_.aluWith(Alu::Cmp, Width::Dword, address, kPlainEnd);
    a_.jumpIf(If::NoCarry, otherwise);
    a_.alu(Alu::Add, Width::Qword, address, kHooks);
    a_.test(Width::Byte, at(address, 0), wanted.unwantedHooks);
    a_.jumpIf(If::NotZero, otherwise);
    a_.alu(Alu::Sub, Width::Qword, address, kHooks);
  }

  Context& c_;
  Assembler& a_;
  const BlockEntry& entry_;
  const Size size_;
  uint32_t handOver_ = 0;
};

}  // namespace

void markChanged(Context& context, const BlockEntry& entry, Operand destination) {
  constexpr auto kFirstPage = static_cast<int32_t>(offsetof(Machine, changedPages));
  const int32_t offset = destination.offset - static_cast<int32_t>(sizeof(Machine));
  if (entry.destination == Reach::Computed) {
    static_assert(kPageBits == 8);
    context.a.loadAddress(Width::Dword, kRcx, at(destination.index, offset));
    context.a.loadSecondByte(kRcx);
    context.a.set(Width::Byte, {kMachine, kRcx, kFirstPage}, 1);
  } else if (entry.destination == Reach::Fixed && !context.markedPages[offset >> kPageBits]) {
    context.markedPages.set(offset >> kPageBits);
    context.a.set(Width::Byte, at(kMachine, kFirstPage + (offset >> kPageBits)), 1);
  }
}

Operands locateOperands(Context& context, const BlockEntry& entry) {
  const Instruction& instruction = *entry.instruction;
  const Form form = instruction.form();
  const Wanted source{entry.source, form.source, instruction.sourceRegister, instruction.sourceValue, hook::kOnLoad};
  const Wanted destination{entry.destination, form.destination, instruction.destinationRegister,
                           instruction.destinationValue, destinationHooks(form.op)};
  Locator locator(context, entry);
  locator.prepare(source);
  locator.prepare(destination);
  return {locator.locate(source, kRax), locator.locate(destination, kRcx)};
}

}  // namespace x64

#endif
