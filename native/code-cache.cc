#include "code-cache.h"

#include "reflex.h"

namespace {

// An instruction inside a block gets one of its own only if it is entered directly this often.
constexpr uint16_t kRunsInsideBlock = 64;

}  // namespace

void CodeCache::admit(Core& core) {
  const Machine& machine = *core.machine;
  core.reflexRunner = interpretReflex;
  if (machine.translatesBlocks == 0) return;
  if (!translator_) {
    translator_ = std::make_unique<Translator>(core, warmth_.data());
    reflexShape_ = ReflexShape(machine);
  }
  core.runsBlocks = translator_->works() && reflexShape_.isThatOf(machine);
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
