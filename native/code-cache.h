// What the addon keeps for one program: how hot its code is, and the blocks that it has translated.
#pragma once

#include <memory>
#include <vector>

#include "core.h"
#include "reflex-shape.h"
#include "translator.h"
#include "warmth.h"

class CodeCache {
 public:
  explicit CodeCache(uint32_t memorySize) : warmth_(memorySize / 2) {}

  Warmth& warmthAt(uint32_t address) { return warmth_[address / 2]; }

  // Chooses how a mote runs its reflexes, and whether it runs blocks, which have the first mote's reflexes built in.
  void admit(Core& core);

  // Returns false if there can be no block that starts here.
  bool addBlock(const Core& core, Instruction* first);

  // PC then says where the blocks have stopped.
  BlockEnd runBlock(Core& core, uint32_t address, int64_t cycles) {
    return translator_->run(core, warmthAt(address).place, cycles);
  }

 private:
  std::vector<Warmth> warmth_;
  std::unique_ptr<Translator> translator_;
  ReflexShape reflexShape_;
};

// Also sets `core.stack`.
inline bool mayEnterBlock(Core& core) {
  const Machine& machine = *core.machine;
  const uint32_t sp = machine.registers[kSp];
  Range& plain = core.plainAroundStack;
  if (RARELY(sp < plain.start || sp > plain.end)) plain = plainAround(core.hooks, sp, hook::kOnLoad | hook::kOnStore);
  core.stack = {std::max(plain.start, machine.stackLow), std::min(plain.end, machine.stackHigh)};
  return core.runsBlocks && machine.accessCount == 0 && sp % 2 == 0 && sp >= core.stack.start && sp <= core.stack.end;
}
