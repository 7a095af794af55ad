#include "code-cache.h"

#include <iterator>

#include "reflex.h"

namespace {

// An instruction inside a block gets one of its own only if it is entered directly this often.
constexpr uint16_t kRunsInsideBlock = 64;

bool translatesAlike(const ReflexStep& a, const ReflexStep& b) {
  if (!isRewritable(a.kind)) return std::memcmp(&a, &b, sizeof(a)) == 0;
  return a.kind == b.kind && a.link == b.link && (a.kind != StepKind::RepeatAlarm || a.address == b.address);
}

}  // namespace

void CodeCache::admit(Core& core) {
  const Machine& machine = *core.machine;
  core.reflexRunner = interpretReflex;
  if (machine.translatesBlocks == 0) return;
  if (!translator_) {
    translator_.emplace(core, warmth_.data());
    reflexSteps_.assign(std::begin(machine.reflexSteps), std::end(machine.reflexSteps));
    readReflexes_.assign(std::begin(machine.readReflexes), std::end(machine.readReflexes));
    writeReflexes_.assign(std::begin(machine.writeReflexes), std::end(machine.writeReflexes));
  }
  core.runsBlocks = translator_->works() &&
                    std::equal(reflexSteps_.begin(), reflexSteps_.end(), machine.reflexSteps, translatesAlike) &&
                    std::equal(readReflexes_.begin(), readReflexes_.end(), machine.readReflexes) &&
                    std::equal(writeReflexes_.begin(), writeReflexes_.end(), machine.writeReflexes);
  if (core.runsBlocks) core.reflexRunner = translator_->reflexRunner();
}

bool CodeCache::addBlock(const Core& core, Instruction* first) {
  if (!core.runsBlocks || !translator_->hasRoom()) return false;
  const Block block = findBlock(core, warmth_.data(), first);
  if (block.empty() || block.front().isInterpreted) return false;
  for (const BlockEntry& entry : block) warmthAt(core.addressOf(entry.instruction)).runsToGo = kRunsInsideBlock;
  warmthAt(core.addressOf(first)).place = translator_->translate(core, block);
  return true;
}
