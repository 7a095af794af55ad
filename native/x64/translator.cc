#include "../translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include "block-translator.h"
#include "joins.h"
#include "pause.h"

namespace x64 {

namespace {

// No block adds as much to a section.
constexpr uint32_t kMargin = 1 << 18;

}  // namespace

Translator::Code::Code(const CodePages& pages, const Core& core, const Warmth* warmth)
    : a(pages.writable(), CodePages::kBytes / Assembler::kSections),
      routines(a, core, warmth, pages.executable()),
      reflexes(a, *core.machine, routines),
      pause(emitPause(a, core, routines, reflexes)) {}

Translator::Translator(const Core& core, const Warmth* warmth) : warmth_(warmth), plain_(findPlainMemory(core.hooks)) {
  if (!pages_.open()) return;
  code_ = std::make_unique<Code>(pages_, core, warmth);
  enter_ = reinterpret_cast<decltype(enter_)>(pages_.executable() + code_->routines.enter);
}

bool Translator::hasRoom() const { return code_->a.hasRoom(kMargin); }

uint32_t Translator::translate(const Core& core, const Block& block) {
  Context context{code_->a, core, plain_, code_->routines, code_->reflexes, code_->pause, Flags(code_->a)};
  return translateBlock(context, block, warmth_);
}

void Translator::join(const Core& core, uint32_t exit) {
  const uint32_t pc = core.machine->registers[kPc];
  if (pc >= core.memorySize || core.table[pc / 2].handler != kBlockHandler) return;
  joinExit(code_->a, code_->routines, exit, pc, warmth_[pc / 2].place);
}

}  // namespace x64

#endif
