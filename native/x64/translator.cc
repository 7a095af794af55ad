// A block is translated twice. The fast copy is entered only with cycles enough for all of it. The careful copy tests
// before each instruction, and where the cycles run out it calls `resume`, so that a comparator need not end the chain.
// In both, the register of the cycles left stays that of the block's start, until an exit charges for what has run.
#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../handlers.h"
#include "../loop-skipping.h"
#include "../run.h"
#include "operations.h"

namespace {

using namespace x64;  // NOLINT(google-build-using-namespace)

class Translator {
 public:
  Translator(const Core& core, const Block& block)
      : core_(core), block_(block), operations_(a_, core), places_(block.size() + 1) {}

  std::vector<uint8_t> translate() {
    a_.aluWith(Alu::Cmp, Width::Dword, kLeft, block_.back().cyclesBefore);
    link(a_.jumpIf(If::NotGreater), places_[0].careful);
    emitCopy(false);
    emitCopy(true);
    emitPauses();
    operations_.emitDetours();
    for (const auto& [jump, place] : links_) a_.aim(jump, *place);
    return a_.take();
  }

 private:
  // Of an entry, or of the block's end.
  struct Places {
    uint32_t fast, careful, paused, resumed;
  };

  struct TakenJump {
    Jump jump;
    size_t index;
  };

  void link(Jump jump, const uint32_t& place) { links_.emplace_back(jump, &place); }

  void emitCopy(bool isCareful) {
    isCareful_ = isCareful;
    HostFlags flags = HostFlags::Nothing;
    std::vector<TakenJump> takenJumps;
    for (size_t index = 0; index < block_.size(); index++) {
      const BlockEntry& entry = block_[index];
      const Instruction* instruction = entry.instruction;
      (isCareful ? places_[index].careful : places_[index].fast) = a_.here();
      if (isCareful) {
        a_.aluWith(Alu::Cmp, Width::Dword, kLeft, entry.cyclesBefore);
        link(a_.jumpIf(If::NotGreater), places_[index].paused);
        places_[index].resumed = a_.here();
      }
      if (instruction->counted()) addOne(&core_.countOf(instruction).runs);
      if (isCareful || entry.isJumpedTo || instruction->counted()) flags = HostFlags::Nothing;
      if (instruction->op < Op::Jne) {
        flags = operations_.emit(entry, isCareful);
      } else if (instruction->op != Op::Jmp) {
        const If taken = flags == HostFlags::Nothing ? testFlags(instruction->op) : conditionOf(instruction->op, flags);
        takenJumps.push_back({a_.jumpIf(taken), index});
        if (entry.loop.kind == Loop::Kind::Polling) a_.set(Width::Qword, kLastPoll, 0);
      }
      if (entry.callsOut()) {
        a_.aluWith(Alu::Cmp, Width::Byte, kStop, 0);
        link(a_.jumpIf(If::NotZero), places_[index + 1].paused);
      }
    }
    places_.back().resumed = a_.here();
    emitEnd();
    for (const auto [jump, index] : takenJumps) {
      a_.aim(jump, a_.here());
      takeJump(index);
    }
  }

  void addOne(uint64_t* count) {
    a_.setPointer(kScratch, count);
    a_.aluWith(Alu::Add, Width::Qword, {kScratch, kNoReg, 0}, 1);
  }

  static If conditionOf(Op op, HostFlags flags) {
    const If carry = flags == HostFlags::Add ? If::Carry : flags == HostFlags::Subtract ? If::NoCarry : If::NotZero;
    const If conditions[] = {If::NotZero, If::Zero, opposite(carry), carry, If::Sign, If::NotLess, If::Less};
    return conditions[static_cast<uint8_t>(op) - static_cast<uint8_t>(Op::Jne)];
  }

  static If opposite(If condition) { return static_cast<If>(static_cast<uint8_t>(condition) ^ 1); }

  If testFlags(Op op) {
    if (op == Op::Jne || op == Op::Jeq) {
      a_.test(kResult, 0xfffff);
    } else if (op == Op::Jnc || op == Op::Jc) {
      a_.testByte(kCarry, 1);
    } else {
      a_.load(Width::Dword, kValue, kResult);
      a_.shift(Shift::Shr, Width::Dword, kValue, 31);
      if (op != Op::Jn) a_.alu(Alu::Xor, Width::Byte, kValue, kOverflow);
    }
    return op == Op::Jeq || op == Op::Jnc || op == Op::Jge ? If::Zero : If::NotZero;
  }

  void takeJump(size_t index) {
    const BlockEntry& jump = block_[index];
    const Instruction* target = targetOf(*jump.instruction);
    if (jump.instruction->counted()) addOne(&core_.countOf(jump.instruction).taken);
    uint32_t spent = jump.cyclesAfter();
    if (jump.loop.kind != Loop::Kind::Other) {
      const auto skip = jump.loop.kind == Loop::Kind::Polling ? skipPolling : skipDelay;
      callOut(a_, skip, jump.instruction, spent, jump.loop.cycles, jump.loop.counter);
      a_.load(Width::Dword, kLeft, kValue);
      spent = 0;
    }
    const auto found = std::find_if(block_.begin(), block_.end(),
                                    [&](const BlockEntry& entry) { return entry.instruction == target; });
    if (found == block_.end()) return continueAt(target, spent);
    const Places& places = places_[static_cast<size_t>(found - block_.begin())];
    a_.aluWith(Alu::Add, Width::Dword, kLeft, found->cyclesBefore - spent);
    if (target > jump.instruction) return link(a_.jump(), isCareful_ ? places.careful : places.fast);
    a_.aluWith(Alu::Cmp, Width::Dword, kLeft, block_.back().cyclesBefore);
    link(a_.jumpIf(If::Greater), places.fast);
    link(a_.jump(), places.careful);
  }

  void emitEnd() {
    const BlockEntry& last = block_.back();
    const Instruction* instruction = last.instruction;
    const Form form = instruction->form();
    if (form.op == Op::Jmp) return takeJump(block_.size() - 1);
    if (form.op != Op::Call && form.destination != Mode::ProgramCounter) {
      return continueAt(instruction + form.words, last.cyclesAfter());
    }
    if (isCareful_) return link(a_.jump(), branch_);
    branch_ = a_.here();
    a_.set(Width::Dword, kBranchedFrom, core_.addressOf(instruction));
    if (form.source != Mode::Constant) return continueAtValue();
    const uint32_t target = instruction->sourceValue & maskOf(form.size) & ~1U;
    a_.set(Width::Dword, kBranchedTo, target);
    continueAt(core_.table + target / 2, last.cyclesAfter());
  }

  void continueAt(const Instruction* next, uint32_t spent) {
    a_.setPointer(kInstruction, next);
    spend(spent);
    a_.jumpTo(findHandler(kValue));
  }

  // A virtual machine's host may predict no indirect jump that has had two targets. So each of the latest targets
  // gets a jump of its own. They are told apart by their low byte, which is only a hint.
  void continueAtValue() {
    a_.store(Width::Dword, kBranchedTo, kValue);
    a_.setPointer(kInstruction, core_.table);
    a_.loadAddress(Width::Qword, kInstruction, {kInstruction, kValue, 0, 3});
    spend(block_.back().cyclesAfter());
    a_.load(Width::Qword, kSourceAddress, findHandler(kSourceAddress));
    uint64_t& targets = core_.cache->warmthAt(core_.addressOf(block_.back().instruction)).latestTargets;
    a_.setPointer(kScratch, &targets);
    for (int32_t i = 0; i < int32_t{sizeof(targets)}; i++) {
      a_.alu(Alu::Cmp, Width::Byte, kValue, {kScratch, kNoReg, i});
      const Jump other = a_.jumpIf(If::NotZero);
      a_.jumpTo(kSourceAddress);
      a_.aim(other, a_.here());
    }
    a_.shift(Shift::Shl, Width::Qword, {kScratch, kNoReg, 0}, 8);
    a_.store(Width::Byte, {kScratch, kNoReg, 0}, kValue);
    a_.jumpTo(kSourceAddress);
  }

  void spend(uint32_t cycles) {
    a_.aluWith(Alu::Sub, Width::Dword, kLeft, cycles);
    link(a_.jumpIf(If::NotGreater), outOfCycles_);
  }

  // Through the table, so that a block whose code has changed is never reached again.
  Operand findHandler(Reg number) {
    a_.load(Width::Word, number, {kInstruction, kNoReg, offsetof(Instruction, handler)});
    a_.setPointer(kScratch, core_.handlers);
    return {kScratch, number, 0, 3};
  }

  void emitPauses() {
    for (size_t index = 0; index <= block_.size(); index++) {
      const bool isEnd = index == block_.size();
      const BlockEntry& entry = block_[isEnd ? index - 1 : index];
      if (isEnd && !entry.callsOut()) break;
      const uint32_t spent = isEnd ? entry.cyclesAfter() : entry.cyclesBefore;
      places_[index].paused = a_.here();
      a_.setPointer(kInstruction, entry.instruction + (isEnd ? entry.instruction->form().words : 0));
      a_.aluWith(Alu::Sub, Width::Dword, kLeft, spent);
      resumeOrLeave();
      a_.aluWith(Alu::Add, Width::Dword, kLeft, spent);
      link(a_.jump(), places_[index].resumed);
    }
    outOfCycles_ = a_.here();
    resumeOrLeave();
    a_.jumpTo(findHandler(kValue));
    leave_ = a_.here();
    jumpToHandler(a_, leaveHere);

    // With the return address, these align the stack.
    constexpr Reg kKept[] = {kMachine, kInstruction, kHooks, kCore};
    resume_ = a_.here();
    for (const Reg reg : kKept) a_.push(reg);
    a_.load(Width::Qword, kArguments[0], kCore);
    a_.load(Width::Dword, kArguments[1], kLeft);
    a_.setPointer(kValue, resume);
    a_.call(kValue);
    for (size_t i = std::size(kKept); i-- > 0;) a_.pop(kKept[i]);
    a_.load(Width::Dword, kLeft, kValue);
    a_.aluWith(Alu::Cmp, Width::Byte, kStop, 0);
    a_.returnToCaller();
  }

  void resumeOrLeave() {
    link(a_.call(), resume_);
    link(a_.jumpIf(If::NotZero), leave_);
  }

  const Core& core_;
  const Block& block_;
  Assembler a_;
  Operations operations_;
  std::vector<Places> places_;
  std::vector<std::pair<Jump, const uint32_t*>> links_;
  uint32_t branch_ = 0;
  uint32_t outOfCycles_ = 0;
  uint32_t resume_ = 0;
  uint32_t leave_ = 0;
  bool isCareful_ = false;
};

}  // namespace

std::vector<uint8_t> translate(const Core& core, const Block& block) { return Translator(core, block).translate(); }

#endif
