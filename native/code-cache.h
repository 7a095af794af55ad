// What the addon keeps for one program: its handlers, translated blocks among them, and how hot its code is.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "code-pages.h"
#include "machine.h"

class CodeCache {
 public:
  struct Warmth {
    uint16_t interpreter;
    uint16_t runsToGo;
    // Where the interpreter only counts, the handler that it goes on to.
    uint16_t afterCounting;
  };

  CodeCache(const Handler* interpreters, uint32_t count, uint32_t memorySize);

  const Handler* handlers() const { return handlers_.get(); }
  Warmth& warmthAt(uint32_t address) { return warmth_[address / 2]; }
  const CodePages& pages() const { return pages_; }

  // The index of a handler for the block that starts here, or 0 if there can be none.
  uint16_t addBlock(const Core& core, Instruction* first);

  // Where in the pages the block lies that starts here, if one does.
  std::optional<uint32_t> placeOfBlock(const Instruction& first) const;

  ReflexRunner reflexRunnerFor(const Machine& machine);

 private:
  // Once either part is full, the interpreter runs whatever else becomes hot.
  static constexpr uint32_t kHotBytes = CodePages::kBytes / 4;

  std::unique_ptr<Handler[]> handlers_;
  const uint32_t firstBlock_;
  uint32_t handlerCount_;
  std::vector<Warmth> warmth_;
  CodePages pages_;
  uint32_t hotEnd_ = 0;
  uint32_t coldEnd_ = kHotBytes;
  // The steps that `reflexRunner_` was made from.
  std::vector<ReflexStep> reflexSteps_;
  ReflexRunner reflexRunner_ = nullptr;
};
