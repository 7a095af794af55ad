// One program's code for an x86-64 host.
#pragma once

#include <memory>

#include "../code-pages.h"
#include "reflex-translator.h"

namespace x64 {

class Translator {
 public:
  // It builds in this mote's reflexes.
  Translator(const Core& core, const Warmth* warmth);

  // If not, the host has no pages to give, and nothing else may be called.
  bool works() const { return code_ != nullptr; }
  bool hasRoom() const;
  ReflexRunner reflexRunner() const {
    return reinterpret_cast<ReflexRunner>(pages_.executable() + code_->reflexes.runner);
  }

  // Returns its place.
  uint32_t translate(const Core& core, const Block& block);

  BlockEnd run(Core& core, uint32_t place, int64_t cycles) {
    const auto [reached, leaving] = enter_(core, cycles, pages_.executable() + place);
    if (RARELY(leaving > static_cast<uint32_t>(Leaving::HandingOver))) join(core, leaving);
    return {reached, leaving == static_cast<uint32_t>(Leaving::HandingOver)};
  }

 private:
  struct Left {
    int64_t cycles;
    uint32_t leaving;
  };

  struct Code {
    Assembler a;
    Routines routines;
    ReflexCode reflexes;
    uint32_t pause;

    Code(const CodePages& pages, const Core& core, const Warmth* warmth);
  };

  void join(const Core& core, uint32_t exit);

  CodePages pages_;
  const Warmth* warmth_;
  const PlainMemory plain_;
  std::unique_ptr<Code> code_;
  Left (*enter_)(Core&, int64_t, const uint8_t*) = nullptr;
};

}  // namespace x64
