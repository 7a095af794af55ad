#include "code-pages.h"

#include "translator.h"

#ifdef MOTEWRIGHT_TRANSLATES

#include <sys/mman.h>
#include <unistd.h>

namespace {

uint8_t* mapView(int32_t file, int32_t protection) {
  void* pages = mmap(nullptr, CodePages::kBytes, protection, MAP_SHARED, file, 0);
  return pages == MAP_FAILED ? nullptr : static_cast<uint8_t*>(pages);
}

}  // namespace

CodePages::~CodePages() {
  for (uint8_t* view : {writable_, executable_}) {
    if (view != nullptr) munmap(view, kBytes);
  }
}

bool CodePages::open() {
  const int32_t file = memfd_create("motewright", MFD_CLOEXEC);
  if (file >= 0 && ftruncate(file, kBytes) == 0) {
    writable_ = mapView(file, PROT_READ | PROT_WRITE);
    executable_ = mapView(file, PROT_READ | PROT_EXEC);
  }
  if (file >= 0) close(file);
  return writable_ != nullptr && executable_ != nullptr;
}

#else

CodePages::~CodePages() = default;

bool CodePages::open() { return false; }

#endif
