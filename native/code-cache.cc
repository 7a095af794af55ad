#include "code-cache.h"

#include "translator.h"

#ifdef MOTEWRIGHT_TRANSLATES
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace {

constexpr uint32_t kMaxHandlers = 0x10000;

}  // namespace

CodeCache::CodeCache(const Handler* interpreters, uint32_t count, uint32_t memorySize)
    : handlers_(new Handler[kMaxHandlers]), handlerCount_(count), warmth_(memorySize / 2) {
  std::copy(interpreters, interpreters + count, handlers_.get());
}

#ifdef MOTEWRIGHT_TRANSLATES

namespace {

// Once it is full, the interpreter runs whatever else becomes hot.
constexpr size_t kCodeBytes = size_t{32} << 20;
constexpr size_t kBlockAlignment = 32;
// An instruction inside a block gets one of its own only if it is entered directly this often.
constexpr uint16_t kRunsInsideBlock = 64;

uint8_t* mapCode(int32_t file, int32_t protection) {
  void* pages = mmap(nullptr, kCodeBytes, protection, MAP_SHARED, file, 0);
  return pages == MAP_FAILED ? nullptr : static_cast<uint8_t*>(pages);
}

}  // namespace

CodeCache::~CodeCache() {
  for (uint8_t* view : {writable_, executable_}) {
    if (view != nullptr) munmap(view, kCodeBytes);
  }
}

uint16_t CodeCache::addBlock(const Core& core, Instruction* first) {
  if (handlerCount_ == kMaxHandlers || used_ == kCodeBytes) return 0;
  const Block block = findBlock(core, first);
  uint8_t* code = block.empty() ? nullptr : place(translate(core, block));
  if (code == nullptr) return 0;
  for (const BlockEntry& entry : block) warmthAt(core.addressOf(entry.instruction)).runsToGo = kRunsInsideBlock;
  handlers_[handlerCount_] = reinterpret_cast<Handler>(code);
  return static_cast<uint16_t>(handlerCount_++);
}

uint8_t* CodeCache::place(const std::vector<uint8_t>& code) {
  if (used_ == 0) {
    const int32_t file = memfd_create("motewright", MFD_CLOEXEC);
    if (file >= 0 && ftruncate(file, kCodeBytes) == 0) {
      writable_ = mapCode(file, PROT_READ | PROT_WRITE);
      executable_ = mapCode(file, PROT_READ | PROT_EXEC);
    }
    if (file >= 0) close(file);
  }
  if (writable_ == nullptr || executable_ == nullptr || used_ + code.size() > kCodeBytes) {
    used_ = kCodeBytes;
    return nullptr;
  }
  const size_t start = used_;
  std::copy(code.begin(), code.end(), writable_ + start);
  used_ = (start + code.size() + kBlockAlignment - 1) / kBlockAlignment * kBlockAlignment;
  return executable_ + start;
}

#else

CodeCache::~CodeCache() = default;

uint16_t CodeCache::addBlock(const Core&, Instruction*) { return 0; }

#endif
