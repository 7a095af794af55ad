// Encodes the few x86-64 instructions that translated blocks use (Intel SDM volume 2, chapter 2).
#pragma once

#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <utility>
#include <vector>

namespace x64 {

enum Reg : uint8_t { kRax, kRcx, kRdx, kRbx, kRsp, kRbp, kRsi, kRdi, kR8, kR9, kR10, kR11, kNoReg = 0xff };

enum class Width : uint8_t { Byte, Word, Dword, Qword };

// Each is the low bits of its opcodes.
enum class Alu : uint8_t { Add, Or, Adc, Sbb, And, Sub, Xor, Cmp };
enum class Shift : uint8_t { Rol = 0, Rcr = 3, Shr = 5, Sar = 7 };
enum class If : uint8_t {
  Overflow = 0,
  Carry = 2,
  NoCarry,
  Zero,
  NotZero,
  Above = 7,
  Sign,
  NoSign,
  Less = 12,
  NotLess,
  NotGreater,
  Greater
};

// A register, or memory at base + (index << scale) + offset.
struct Operand {
  Reg base;
  Reg index = kNoReg;
  int32_t offset = 0;
  uint8_t scale = 0;
  bool isMemory = false;

  constexpr Operand(Reg reg) : base(reg) {}  // NOLINT(google-explicit-constructor)
  constexpr Operand(Reg base, Reg index, int32_t offset, uint8_t scale = 0)
      : base(base), index(index), offset(offset), scale(scale), isMemory(true) {}
};

// The place of a jump's displacement.
using Jump = uint32_t;

class Assembler {
 public:
  std::vector<uint8_t> take() {
    for (const auto& [jump, place] : links_) aim(jump, *place);
    code_.resize(size_);
    return std::move(code_);
  }

  void load(Width width, Reg to, Operand from) {
    if (width == Width::Byte) {
      encode(Width::Dword, {0x0f, 0xb6}, to, from, true);
    } else if (width == Width::Word) {
      encode(Width::Dword, {0x0f, 0xb7}, to, from);
    } else {
      encode(width, {0x8b}, to, from);
    }
  }

  void loadSigned(Width width, Reg to, Operand from) {
    encode(Width::Dword, {0x0f, sized(0xbe, width)}, to, from, width == Width::Byte);
  }

  void loadAddress(Width width, Reg to, Operand from) { encode(width, {0x8d}, to, from); }
  void store(Width width, Operand to, Reg from) { encode(width, {sized(0x88, width)}, from, to); }

  void set(Width width, Operand to, uint32_t value) {
    encode(width, {sized(0xc6, width)}, 0, to);
    immediate(width, value);
  }

  template <typename T>
  void setPointer(Reg to, T* pointer) {
    bytes({static_cast<uint8_t>(0x48 | to >> 3), static_cast<uint8_t>(0xb8 | (to & 7))});
    littleEndian(reinterpret_cast<uintptr_t>(pointer), 8);
  }

  void alu(Alu op, Width width, Reg to, Operand from) {
    encode(width, {sized(static_cast<uint8_t>(static_cast<uint8_t>(op) << 3 | 2), width)}, to, from);
  }

  void aluWith(Alu op, Width width, Operand to, uint32_t value) {
    const bool isShort = width != Width::Byte && value + 0x80 < 0x100;
    encode(width, {isShort ? uint8_t{0x83} : sized(0x80, width)}, static_cast<uint8_t>(op), to);
    immediate(isShort ? Width::Byte : width, value);
  }

  void testByte(Operand operand, uint8_t mask) {
    encode(Width::Byte, {0xf6}, 0, operand);
    immediate(Width::Byte, mask);
  }

  void test(Operand operand, uint32_t mask) {
    encode(Width::Dword, {0xf7}, 0, operand);
    immediate(Width::Dword, mask);
  }

  void invert(Reg reg) { encode(Width::Dword, {0xf7}, 2, reg); }

  void shift(Shift op, Width width, Operand operand, uint8_t count) {
    encode(width, {sized(count == 1 ? 0xd0 : 0xc0, width)}, static_cast<uint8_t>(op), operand);
    if (count != 1) immediate(Width::Byte, count);
  }

  void setIf(If condition, Operand to) {
    encode(Width::Byte, {0x0f, static_cast<uint8_t>(0x90 | static_cast<uint8_t>(condition))}, 0, to);
  }

  void invertCarry() { bytes({0xf5}); }
  void jumpTo(Operand target) { encode(Width::Dword, {0xff}, 4, target); }

  void call(Operand target) { encode(Width::Dword, {0xff}, 2, target); }
  void returnToCaller() { bytes({0xc3}); }
  void push(Reg reg) { withRegister(0x50, reg); }
  void pop(Reg reg) { withRegister(0x58, reg); }

  Jump call() {
    bytes({0xe8});
    return displacement();
  }

  Jump jumpIf(If condition) {
    bytes({0x0f, static_cast<uint8_t>(0x80 | static_cast<uint8_t>(condition))});
    return displacement();
  }

  Jump jump() {
    bytes({0xe9});
    return displacement();
  }

  uint32_t here() const { return size_ + gap_; }

  // What follows will lie at `place`, though `take` gives it with no gap. Returns the bytes so far. Call it only once.
  uint32_t skipTo(uint32_t place) {
    gap_ = place - size_;
    return gapAt_ = size_;
  }

  static uint32_t after(Jump jump) { return jump + 4; }

  void aim(Jump jump, uint32_t target) {
    const uint32_t distance = target - after(jump);
    const uint32_t at = jump < gapAt_ ? jump : jump - gap_;
    for (uint32_t i = 0; i < 4; i++) code_[at + i] = static_cast<uint8_t>(distance >> (8 * i));
  }

  // As `aim`, for a place that will be known by the end.
  void link(Jump jump, const uint32_t& place) { links_.emplace_back(jump, &place); }

 private:
  static uint8_t sized(uint8_t byteOpcode, Width width) { return width == Width::Byte ? byteOpcode : byteOpcode | 1; }

  void bytes(std::initializer_list<uint8_t> values) {
    makeRoom();
    for (const uint8_t value : values) code_[size_++] = value;
  }

  void makeRoom() {
    if (size_ + sizeof(uint64_t) > code_.size()) code_.resize(2 * code_.size());
  }

  void withRegister(uint8_t opcode, Reg reg) {
    if (reg >= kR8) bytes({0x41});
    bytes({static_cast<uint8_t>(opcode | (reg & 7))});
  }

  void littleEndian(uint64_t value, uint32_t size) {
    makeRoom();
    std::memcpy(&code_[size_], &value, sizeof(value));
    size_ += size;
  }

  void immediate(Width width, uint32_t value) {
    littleEndian(value, width == Width::Byte ? 1 : width == Width::Word ? 2 : 4);
  }

  Jump displacement() {
    littleEndian(0, 4);
    return here() - 4;
  }

  void encode(Width width, std::initializer_list<uint8_t> opcode, uint8_t reg, Operand rm, bool readsByte = false) {
    const bool hasIndex = rm.index != kNoReg;
    const auto rex = static_cast<uint8_t>((width == Width::Qword ? 8 : 0) | (reg >> 3) << 2 |
                                          (hasIndex ? (rm.index >> 3) << 1 : 0) | rm.base >> 3);
    if (width == Width::Word) bytes({0x66});
    // Without the prefix, SIL would be DH.
    const bool namesSil = (width == Width::Byte || readsByte) && (reg == kRsi || (!rm.isMemory && rm.base == kRsi));
    if (rex != 0 || namesSil) bytes({static_cast<uint8_t>(0x40 | rex)});
    bytes(opcode);
    const bool isNear = rm.offset >= -128 && rm.offset < 128;
    const uint8_t mod = !rm.isMemory ? 0xc0 : isNear ? 0x40 : 0x80;
    bytes({static_cast<uint8_t>(mod | (reg & 7) << 3 | (hasIndex ? 4 : rm.base & 7))});
    if (hasIndex) bytes({static_cast<uint8_t>(rm.scale << 6 | (rm.index & 7) << 3 | (rm.base & 7))});
    if (rm.isMemory) littleEndian(static_cast<uint32_t>(rm.offset), isNear ? 1 : 4);
  }

  std::vector<uint8_t> code_ = std::vector<uint8_t>(4096);
  uint32_t size_ = 0;
  uint32_t gap_ = 0;
  uint32_t gapAt_ = 0;
  std::vector<std::pair<Jump, const uint32_t*>> links_;
};

}  // namespace x64
