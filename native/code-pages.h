// Memory for translated code. It has two views of the same pages, so that none is both writable and executable.
#pragma once

#include <cstdint>

class CodePages {
 public:
  static constexpr uint32_t kBytes = 40 << 20;

  CodePages() = default;
  CodePages(const CodePages&) = delete;
  CodePages& operator=(const CodePages&) = delete;
  ~CodePages();

  // Call it once. Returns false if the host has none to give.
  bool open();

  uint8_t* writable() const { return writable_; }
  uint8_t* executable() const { return executable_; }

 private:
  uint8_t* writable_ = nullptr;
  uint8_t* executable_ = nullptr;
};
