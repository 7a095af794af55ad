#include "code-cache.h"

#include "reflex.h"
#include "translator.h"

namespace {

constexpr uint32_t kMaxHandlers = 0x10000;

}  // namespace

CodeCache::CodeCache(const Handler* interpreters, uint32_t count, uint32_t memorySize)
    : handlers_(new Handler[kMaxHandlers]), firstBlock_(count), handlerCount_(count), warmth_(memorySize / 2) {
  std::copy(interpreters, interpreters + count, handlers_.get());
}

std::optional<uint32_t> CodeCache::placeOfBlock(const Instruction& first) const {
  if (first.handler < firstBlock_) return std::nullopt;
  return static_cast<uint32_t>(reinterpret_cast<const uint8_t*>(handlers_[first.handler]) - pages_.executable());
}

#ifdef MOTEWRIGHT_TRANSLATES

namespace {

constexpr uint32_t kAlignment = 16;
// No translation is as long.
constexpr uint32_t kMargin = 1 << 18;
// An instruction inside a block gets one of its own only if it is entered directly this often.
constexpr uint16_t kRunsInsideBlock = 64;

uint32_t append(const CodePages& pages, uint32_t& end, const uint8_t* code, size_t size) {
  const uint32_t place = end;
  std::copy(code, code + size, pages.writable() + place);
  end = static_cast<uint32_t>(place + size + kAlignment - 1) / kAlignment * kAlignment;
  return place;
}

bool translatesAlike(const ReflexStep& a, const ReflexStep& b) {
  return a.kind == b.kind && (!isFixed(a.kind) || std::memcmp(&a, &b, sizeof(a)) == 0);
}

}  // namespace

uint16_t CodeCache::addBlock(const Core& core, Instruction* first) {
  const bool isFull = hotEnd_ + kMargin > kHotBytes || coldEnd_ + kMargin > CodePages::kBytes;
  if (handlerCount_ == kMaxHandlers || isFull || !pages_.open()) return 0;
  const Block block = findBlock(core, first);
  if (block.empty()) return 0;
  const auto [bytes, hotBytes] = translate(core, block, hotEnd_, coldEnd_);
  const uint32_t place = append(pages_, hotEnd_, bytes.data(), hotBytes);
  append(pages_, coldEnd_, bytes.data() + hotBytes, bytes.size() - hotBytes);
  for (const BlockEntry& entry : block) warmthAt(core.addressOf(entry.instruction)).runsToGo = kRunsInsideBlock;
  handlers_[handlerCount_] = reinterpret_cast<Handler>(pages_.executable() + place);
  return static_cast<uint16_t>(handlerCount_++);
}

ReflexRunner CodeCache::reflexRunnerFor(const Machine& machine) {
  if (machine.translatesBlocks == 0 || hotEnd_ + kMargin > kHotBytes || !pages_.open()) return interpretReflex;
  if (reflexRunner_ == nullptr) {
    const std::vector<uint8_t> code = translateReflexes(machine);
    reflexRunner_ =
        reinterpret_cast<ReflexRunner>(pages_.executable() + append(pages_, hotEnd_, code.data(), code.size()));
    reflexSteps_.assign(machine.reflexSteps, machine.reflexSteps + kMaxReflexSteps);
  }
  const bool fits = std::equal(reflexSteps_.begin(), reflexSteps_.end(), machine.reflexSteps, translatesAlike);
  return fits ? reflexRunner_ : interpretReflex;
}

#else

uint16_t CodeCache::addBlock(const Core&, Instruction*) { return 0; }

ReflexRunner CodeCache::reflexRunnerFor(const Machine&) { return interpretReflex; }

#endif
