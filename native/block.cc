#include "block.h"

namespace {

constexpr size_t kMaxEntries = 96;
// A call is followed only if the function returns within so many.
constexpr size_t kMaxCalledEntries = 48;
// Entries outside any call that was followed belong to this.
constexpr size_t kNoCall = SIZE_MAX;

bool startsBlock(const Instruction* instruction) { return instruction->handler == kBlockHandler; }

bool isReturn(const Instruction& instruction) {
  return instruction.op == Op::Mov && instruction.form().source == Mode::Increment && instruction.sourceRegister == kSp;
}

class PathFinder {
 public:
  PathFinder(const Core& core, const Warmth* warmth) : core_(core), warmth_(warmth) {}

  Block find(Instruction* first) {
    block_.reserve(kMaxEntries);
    for (Instruction* at = first; at != nullptr && goesOnTo(at); at = block_.back().next.instruction) add(at);
    // A function that has not returned is better left to its own block.
    const auto call = std::find_if(openCalls_.begin(), openCalls_.end(),
                                   [&](size_t index) { return startsBlock(block_[index].next.instruction); });
    if (call != openCalls_.end()) {
      block_.erase(block_.begin() + static_cast<std::ptrdiff_t>(*call) + 1, block_.end());
      callAfter_.resize(block_.size());
    }
    if (!block_.empty()) join();
    return std::move(block_);
  }

 private:
  size_t presentCall() const { return openCalls_.empty() ? kNoCall : openCalls_.back(); }

  uint32_t indexOf(const Instruction* instruction, size_t call) const {
    for (uint32_t index = 0; index < block_.size(); index++) {
      if (block_[index].instruction == instruction && call == (index == 0 ? kNoCall : callAfter_[index - 1]))
        return index;
    }
    return Way::kOutside;
  }

  bool goesOnTo(const Instruction* next) const {
    // One that has never run has no handler to hand it over to.
    if (next->op == Op::Undecoded || next->handler == 0 || next->checked()) return false;
    if (block_.empty()) return true;
    const BlockEntry& last = block_.back();
    if (block_.size() == kMaxEntries || last.cyclesAfter() + next->cycles >= kMaxBlockCycles) return false;
    // Once rounds have been skipped, the deadline must be tested again.
    if (last.instruction->op == Op::Jmp && last.loop.kind != Loop::Kind::Other) return false;
    if (indexOf(next, presentCall()) != Way::kOutside) return false;
    if (!openCalls_.empty()) return block_.size() - openCalls_.front() <= kMaxCalledEntries;
    return !startsBlock(next);
  }

  void add(Instruction* instruction) {
    const uint32_t cyclesBefore = block_.empty() ? 0 : block_.back().cyclesAfter();
    BlockEntry& entry = block_.emplace_back(describe(core_, instruction));
    entry.cyclesBefore = cyclesBefore;
    if (instruction->op >= Op::Jne) {
      chooseWay(entry);
    } else if (!entry.isInterpreted) {
      const Form form = instruction->form();
      entry.next.instruction = isBranch(form) ? followBranch(*instruction) : instruction + form.words;
    }
    callAfter_.push_back(presentCall());
  }

  void chooseWay(BlockEntry& entry) {
    Instruction* const passed = entry.instruction + 1;
    Instruction* const taken = targetOf(*entry.instruction);
    if (entry.instruction->op == Op::Jmp) {
      entry.next.instruction = taken;
      return;
    }
    const Warmth& warmth = warmthOf(entry);
    const bool isLikely = warmth.taken > warmth.passed;
    const bool loops = entry.loop.kind != Loop::Kind::Other || taken == entry.instruction ||
                       indexOf(taken, presentCall()) < block_.size() - 1;
    entry.next.instruction = isLikely && !loops ? taken : passed;
    entry.other.instruction = isLikely && !loops ? passed : taken;
    entry.prefersOther = isLikely && loops;
  }

  Instruction* followBranch(const Instruction& branch) {
    if (isReturn(branch) && !openCalls_.empty()) {
      Instruction* call = block_[openCalls_.back()].instruction;
      openCalls_.pop_back();
      return call + call->form().words;
    }
    const Form form = branch.form();
    const uint32_t target = branch.sourceValue & maskOf(form.size);
    if (form.op == Op::Reti || form.source != Mode::Constant || target >= core_.memorySize) return nullptr;
    if (form.op == Op::Call) openCalls_.push_back(block_.size() - 1);
    return core_.table + target / 2;
  }

  // A join makes the entry before it bring everything up to date, so a way that was never taken gets none.
  void join() {
    for (size_t index = 0; index < block_.size(); index++) {
      BlockEntry& entry = block_[index];
      if (entry.other.instruction == nullptr) continue;
      const Warmth& warmth = warmthOf(entry);
      const bool isTaken = entry.other.instruction != entry.instruction + 1;
      if ((isTaken ? warmth.taken : warmth.passed) != 0) join(entry.other, callAfter_[index]);
    }
    join(block_.back().next, callAfter_.back());
  }

  void join(Way& way, size_t call) {
    way.index = indexOf(way.instruction, call);
    if (way.index != Way::kOutside) block_[way.index].isJoin = true;
  }

  const Warmth& warmthOf(const BlockEntry& entry) const { return warmth_[entry.instruction - core_.table]; }

  const Core& core_;
  const Warmth* warmth_;
  Block block_;
  // Calls are known by the index of their entry. This has the one that is open after each entry.
  std::vector<size_t> callAfter_;
  std::vector<size_t> openCalls_;
};

}  // namespace

Block findBlock(const Core& core, const Warmth* warmth, Instruction* first) {
  Block block = PathFinder(core, warmth).find(first);
  planBlock(block);
  return block;
}
