#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "block-translator.h"
#include "joins.h"
#include "operands.h"
#include "operations.h"

namespace x64 {

namespace {

// With fewer cycles to the deadline, running a loop's rounds is quicker than skipping them.
constexpr uint32_t kCyclesWorthSkipping = 64;

class BlockTranslator {
 public:
  BlockTranslator(Context& context, const Block& block, const Warmth* warmth)
      : c_(context), a_(context.a), block_(block), warmth_(warmth), places_(block.size()) {}

  uint32_t translate() {
    a_.align(16);
    const uint32_t place = a_.here();
    emitCopy();
    isCareful_ = true;
    a_.in(Section::Careful, [&] { emitCopy(); });
    for (const auto& [jump, target] : links_) a_.aim(jump, *target);
    return place;
  }

 private:
  // Of an entry. The fast one lies after its test of the deadline, and is only a join's.
  struct Places {
    uint32_t fast, careful;
  };

  void emitCopy() {
    c_.flags.drop();
    c_.branch.reset();
    for (size_t index = 0; index < block_.size(); index++) {
      const BlockEntry& entry = block_[index];
      if (isCareful_) {
        approachCarefully(entry, places_[index]);
      } else {
        approach(entry, places_[index]);
      }
      if (entry.instruction->counted()) addOne(&c_.core.countOf(entry.instruction).runs);
      if (entry.isInterpreted) return c_.handOver(entry);
      if (entry.instruction->op >= Op::Jne) {
        emitJump(entry);
      } else {
        emitOperation(c_, entry, isCareful_);
        if (isBranch(entry.instruction->form())) emitBranch(entry);
      }
    }
    if (block_.back().next.instruction != nullptr) follow(block_.back().next, block_.back().cyclesAfter());
  }

  void approach(const BlockEntry& entry, Places& places) {
    if (entry.isJoin) {
      c_.settle();
      c_.assumeNothing();
    }
    if (entry.testsDeadline) link(jumpIfLate(entry.horizon), places.careful);
    places.fast = a_.here();
    testStack(a_, entry.stackAhead, [&] {
      return a_.in(Section::Cold, [&] {
        c_.save();
        link(a_.jump(), places.careful);
      });
    });
  }

  void approachCarefully(const BlockEntry& entry, Places& places) {
    c_.settle();
    c_.assumeNothing();
    if (entry.isJoin && &entry != block_.data()) {
      compareWithDeadline(entry.horizon);
      a_.jumpIf(If::Less, places.fast);
    }
    places.careful = a_.here();
    const Jump isLate = jumpIfLate(entry.cyclesBefore);
    const uint32_t resumed = a_.here();
    a_.aim(isLate, a_.in(Section::CarefulExits, [&] {
      a_.load(Width::Qword, kNow, kRax);
      a_.call(c_.pause);
      a_.jumpIf(If::Zero, resumed);
      a_.set(Width::Dword, kRcx, c_.positionBefore(entry));
      a_.jump(c_.routines.leaveAt);
    }));
    testStack(a_, entry.stack, [&] {
      return a_.in(Section::Cold, [&] {
        if (entry.instruction->counted()) addOne(&c_.core.countOf(entry.instruction).runs);
        c_.handOver(entry);
      });
    });
  }

  void compareWithDeadline(uint32_t spent) {
    a_.loadAddress(Width::Qword, kRax, cyclesAt(spent));
    a_.alu(Alu::Cmp, Width::Qword, kRax, kDeadline);
  }

  Jump jumpIfLate(uint32_t spent) {
    compareWithDeadline(spent);
    return a_.jumpIf(If::NotLess);
  }

  void link(Jump jump, const uint32_t& target) { links_.emplace_back(jump, &target); }

  void addOne(uint64_t* count) {
    a_.setPointer(kRax, count);
    a_.aluWith(Alu::Add, Width::Qword, at(kRax, 0), 1);
  }

  template <typename Emit>
  uint32_t sideExit(Emit emit) {
    return a_.in(isCareful_ ? Section::CarefulExits : Section::FastExits, emit);
  }

  void emitJump(const BlockEntry& jump) {
    const Op op = jump.instruction->op;
    if (op == Op::Jmp) return take(jump);
    const bool otherIsTaken = jump.other.instruction == targetOf(*jump.instruction);
    const If isTaken = c_.flags.test(op);
    const If goesOtherWay = otherIsTaken ? isTaken : opposite(isTaken);
    const auto emitOtherWay = [&] {
      if (otherIsTaken) take(jump);
      follow(jump.other, jump.cyclesAfter());
    };
    if (jump.prefersOther) {
      const Jump goesOn = a_.jumpIf(opposite(goesOtherWay));
      emitOtherWay();
      a_.aimHere(goesOn);
    } else {
      a_.jumpIf(goesOtherWay, sideExit(emitOtherWay));
    }
    if (!otherIsTaken) take(jump);
  }

  void take(const BlockEntry& jump) {
    if (jump.instruction->counted()) addOne(&c_.core.countOf(jump.instruction).taken);
    if (jump.loop.kind == Loop::Kind::Other) return;
    compareWithDeadline(jump.cyclesAfter() + kCyclesWorthSkipping);
    const Jump isWorthIt = a_.jumpIf(If::Less);
    const uint32_t back = a_.here();
    a_.aim(isWorthIt, a_.in(Section::Cold, [&] {
      skipRounds(jump);
      a_.jump(back);
    }));
  }

  void skipRounds(const BlockEntry& jump) {
    const Loop loop = jump.loop;
    const Operand counter = cpuRegister(loop.counter);
    const bool isInHost = loop.kind == Loop::Kind::Delay && !counter.isMemory;
    if (isInHost) a_.store(Width::Dword, slotOf(loop.counter), counter.base);
    a_.push(kRdx);
    a_.push(kRdx);
    a_.loadAddress(Width::Qword, kRax, cyclesAt(jump.cyclesAfter()));
    a_.set(Width::Dword, kRcx, c_.core.addressOf(jump.instruction));
    a_.set(Width::Dword, kRdx, loop.bits());
    a_.call(loop.kind == Loop::Kind::Polling ? c_.routines.skipPolling : c_.routines.skipDelay);
    a_.pop(kRdx);
    a_.pop(kRdx);
    a_.loadAddress(Width::Qword, kCycles, at(kRax, -static_cast<int32_t>(jump.cyclesAfter())));
    if (isInHost) a_.load(Width::Dword, counter.base, slotOf(loop.counter));
  }

  // Leaves the path, once so many of the block's cycles are spent.
  void follow(Way way, uint32_t spent) {
    c_.save();
    if (way.index != Way::kOutside) {
      const BlockEntry& target = block_[way.index];
      a_.aluWith(Alu::Add, Width::Qword, kCycles, spent - target.cyclesBefore);
      compareWithDeadline(target.horizon);
      link(a_.jumpIf(If::Less), places_[way.index].fast);
      return link(a_.jump(), places_[way.index].careful);
    }
    a_.aluWith(Alu::Add, Width::Qword, kCycles, spent);
    if (way.instruction->handler != kBlockHandler) return emitExit(a_, c_.routines, c_.core.addressOf(way.instruction));
    a_.jump(warmth_[way.instruction - c_.core.table].place);
  }

  void emitBranch(const BlockEntry& entry) {
    const Form form = entry.instruction->form();
    const bool isComputed = form.source != Mode::Constant || form.op == Op::Reti;
    c_.branch.reset();
    if (entry.next.instruction == nullptr) {
      if (!isComputed) a_.set(Width::Dword, kRcx, entry.instruction->sourceValue & maskOf(form.size));
      return followComputed(entry);
    }
    const uint32_t target = c_.core.addressOf(entry.next.instruction);
    if (isComputed) {
      a_.aluWith(Alu::Cmp, Width::Dword, kRcx, target);
      a_.jumpIf(If::NotZero, sideExit([&] { followComputed(entry); }));
    }
    c_.branch = {c_.core.addressOf(entry.instruction), target};
  }

  void followComputed(const BlockEntry& entry) {
    c_.save();
    a_.aluWith(Alu::And, Width::Dword, kRcx, ~1U);
    a_.set(Width::Dword, kBranchedFrom, c_.core.addressOf(entry.instruction));
    a_.store(Width::Dword, kBranchedTo, kRcx);
    a_.aluWith(Alu::Add, Width::Qword, kCycles, entry.cyclesAfter());
    if (entry.instruction->op == Op::Reti) {
      a_.aluWith(Alu::Cmp, Width::Byte, kStop, static_cast<uint32_t>(Stop::Nothing));
      a_.jumpIf(If::NotZero, c_.routines.leavePlainly);
    }
    if (entry.next.instruction == nullptr) return emitComputedExit(a_, c_.routines);
    a_.jump(c_.routines.lookUp);
  }

  Context& c_;
  Assembler& a_;
  const Block& block_;
  const Warmth* warmth_;
  std::vector<Places> places_;
  std::vector<std::pair<Jump, const uint32_t*>> links_;
  bool isCareful_ = false;
};

}  // namespace

uint32_t translateBlock(Context& context, const Block& block, const Warmth* warmth) {
  return BlockTranslator(context, block, warmth).translate();
}

}  // namespace x64

#endif
