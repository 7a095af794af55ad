// A block is translated twice. The fast copy is entered only with cycles enough for all of it. The careful copy tests
// before each instruction, and where the cycles run out it calls `resume`, so that a comparator need not end the chain.
// In both, the register of the cycles left stays that of the block's start, until an exit charges for what has run.
#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "../handlers.h"
#include "../loop-skipping.h"
#include "../run.h"
#include "joins.h"
#include "operations.h"

namespace {

using namespace x64;  // NOLINT(google-build-using-namespace)

class Translator {
 public:
  Translator(const Core& core, const Block& block, uint32_t origin)
      : core_(core), block_(block), origin_(origin), operations_(a_, core), places_(block.size() + 1) {}

  BlockCode translate(uint32_t coldPlace) {
    a_.aluWith(Alu::Cmp, Width::Dword, kLeft, block_.back().cyclesBefore);
    a_.link(a_.jumpIf(If::NotGreater), places_[0].careful);
    emitCopy(false);
    const uint32_t hotBytes = a_.skipTo(coldPlace - origin_);
    emitCopy(true);
    emitJoins();
    emitPauses();
    operations_.emitDetours();
    return {a_.take(), hotBytes};
  }

 private:
  // Of an entry, or of the block's end.
  struct Places {
    uint32_t fast, careful, paused, resumed;
  };

  struct TakenJump {
    Jump jump;
    size_t index;
    // The instruction whose flags only the host has, if any.
    const BlockEntry* unsaved;
  };

  struct Exit {
    Jump jump;
    const Instruction* target;
  };

  void emitCopy(bool isCareful) {
    isCareful_ = isCareful;
    HostFlags flags = HostFlags::Nothing;
    const BlockEntry* setter = nullptr;
    std::vector<TakenJump> takenJumps;
    for (size_t index = 0; index < block_.size(); index++) {
      const BlockEntry& entry = block_[index];
      const Instruction* instruction = entry.instruction;
      (isCareful ? places_[index].careful : places_[index].fast) = a_.here();
      if (isCareful) {
        a_.aluWith(Alu::Cmp, Width::Dword, kLeft, entry.cyclesBefore);
        a_.link(a_.jumpIf(If::NotGreater), places_[index].paused);
        places_[index].resumed = a_.here();
      }
      if (instruction->counted()) addOne(&core_.countOf(instruction).runs);
      if (isCareful || entry.isJumpedTo || instruction->counted()) flags = HostFlags::Nothing;
      if (entry.isInterpreted) {
        handOver(a_, entry);
      } else if (instruction->op < Op::Jne) {
        flags = operations_.emit(entry, isCareful);
        setter = &entry;
      } else if (instruction->op != Op::Jmp) {
        const If taken = flags == HostFlags::Nothing ? testFlags(instruction->op) : conditionOf(instruction->op, flags);
        takenJumps.push_back({a_.jumpIf(taken), index, isCareful || !entry.savesFlags ? nullptr : setter});
        if (entry.loop.kind == Loop::Kind::Polling) a_.set(Width::Qword, kLastPoll, 0);
      }
      if (entry.callsOut()) {
        a_.aluWith(Alu::Cmp, Width::Byte, kStop, 0);
        a_.link(a_.jumpIf(If::NotZero), places_[index + 1].paused);
      }
    }
    places_.back().resumed = a_.here();
    emitEnd();
    for (const auto [jump, index, unsaved] : takenJumps) {
      a_.aim(jump, a_.here());
      if (unsaved != nullptr) operations_.saveFlagsLate(*unsaved);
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
    if (target > jump.instruction) return a_.link(a_.jump(), isCareful_ ? places.careful : places.fast);
    a_.aluWith(Alu::Cmp, Width::Dword, kLeft, block_.back().cyclesBefore);
    a_.link(a_.jumpIf(If::Greater), places.fast);
    a_.link(a_.jump(), places.careful);
  }

  void emitEnd() {
    const BlockEntry& last = block_.back();
    const Instruction* instruction = last.instruction;
    const Form form = instruction->form();
    if (last.isInterpreted) return;
    if (form.op == Op::Jmp) return takeJump(block_.size() - 1);
    if (form.op != Op::Call && form.destination != Mode::ProgramCounter) {
      return continueAt(instruction + form.words, last.cyclesAfter());
    }
    if (isCareful_) return a_.link(a_.jump(), branch_);
    branch_ = a_.here();
    a_.set(Width::Dword, kBranchedFrom, core_.addressOf(instruction));
    if (form.source != Mode::Constant) return continueAtValue();
    const uint32_t target = instruction->sourceValue & maskOf(form.size) & ~1U;
    a_.set(Width::Dword, kBranchedTo, target);
    continueAt(core_.table + target / 2, last.cyclesAfter());
  }

  // A block tests the cycles left itself, so a jump straight to one need not.
  void continueAt(const Instruction* next, uint32_t spent) {
    a_.aluWith(Alu::Sub, Width::Dword, kLeft, spent);
    const Jump jump = a_.jump();
    if (const auto place = core_.cache->placeOfBlock(*next)) return a_.aim(jump, *place - origin_);
    exits_.push_back({jump, next});
  }

  void continueAtValue() {
    a_.store(Width::Dword, kBranchedTo, kValue);
    a_.aluWith(Alu::Sub, Width::Dword, kLeft, block_.back().cyclesAfter());
    nearSlots_ = a_.here();
    emitSlots(kNearSlots);
    a_.link(a_.jump(), farSlots_);
  }

  void emitSlots(uint32_t count) {
    for (uint32_t slot = 0; slot < count; slot++) {
      a_.aluWith(Alu::Cmp, Width::Dword, kValue, kFreeSlot);
      a_.jumpIf(If::Zero);
    }
  }

  void emitJoins() {
    if (nearSlots_ != 0) {
      farSlots_ = a_.here();
      emitSlots(kFarSlots);
      a_.setPointer(kInstruction, core_.table);
      a_.loadAddress(Width::Qword, kInstruction, {kInstruction, kValue, 0, 3});
      callOut(a_, joinBranch, nullptr, 0, origin_ + nearSlots_, origin_ + farSlots_);
      a_.link(a_.jump(), dispatch_);
    }
    for (const auto [jump, target] : exits_) {
      a_.aim(jump, a_.here());
      a_.setPointer(kInstruction, target);
      a_.set(Width::Dword, kValue, origin_ + jump);
      a_.link(a_.jump(), joinJump_);
    }
    joinJump_ = a_.here();
    if (!exits_.empty()) callOut(a_, joinJump, nullptr, 0, 0, 0);
    dispatch_ = a_.here();
    a_.aluWith(Alu::Cmp, Width::Dword, kLeft, 0);
    const Jump hasCycles = a_.jumpIf(If::Greater);
    resumeOrLeave();
    a_.aim(hasCycles, a_.here());
    a_.load(Width::Word, kValue, {kInstruction, kNoReg, offsetof(Instruction, handler)});
    a_.setPointer(kScratch, core_.handlers);
    a_.jumpTo({kScratch, kValue, 0, 3});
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
      a_.link(a_.jump(), places_[index].resumed);
    }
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
    a_.link(a_.call(), resume_);
    a_.link(a_.jumpIf(If::NotZero), leave_);
  }

  const Core& core_;
  const Block& block_;
  // Where in the cache's pages the block starts.
  const uint32_t origin_;
  Assembler a_;
  Operations operations_;
  std::vector<Places> places_;
  std::vector<Exit> exits_;
  uint32_t branch_ = 0;
  uint32_t nearSlots_ = 0;
  uint32_t farSlots_ = 0;
  uint32_t joinJump_ = 0;
  uint32_t dispatch_ = 0;
  uint32_t resume_ = 0;
  uint32_t leave_ = 0;
  bool isCareful_ = false;
};

}  // namespace

BlockCode translate(const Core& core, const Block& block, uint32_t hotPlace, uint32_t coldPlace) {
  return Translator(core, block, hotPlace).translate(coldPlace);
}

#endif
