// What the addon keeps for one program: its handlers, translated blocks among them, and how hot its code is.
#pragma once

#include <memory>
#include <vector>

#include "machine.h"

class CodeCache {
 public:
  struct Warmth {
    uint16_t interpreter;
    uint16_t runsToGo;
    // Where the interpreter only counts, the handler that it goes on to.
    uint16_t afterCounting;
    // Of a branch: see the translator.
    uint64_t latestTargets;
  };

  CodeCache(const Handler* interpreters, uint32_t count, uint32_t memorySize);
  CodeCache(const CodeCache&) = delete;
  CodeCache& operator=(const CodeCache&) = delete;
  ~CodeCache();

  const Handler* handlers() const { return handlers_.get(); }
  Warmth& warmthAt(uint32_t address) { return warmth_[address / 2]; }

  // The index of a handler for the block that starts here, or 0 if there can be none.
  uint16_t addBlock(const Core& core, Instruction* first);

 private:
  uint8_t* place(const std::vector<uint8_t>& code);

  std::unique_ptr<Handler[]> handlers_;
  uint32_t handlerCount_;
  std::vector<Warmth> warmth_;
  // Two views of the same pages, so that none is both writable and executable.
  uint8_t* writable_ = nullptr;
  uint8_t* executable_ = nullptr;
  size_t used_ = 0;
};
