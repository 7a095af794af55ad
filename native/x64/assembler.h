// Encodes the few x86-64 instructions that translated code uses (Intel SDM volume 2, chapter 2).
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <initializer_list>

namespace x64 {

enum Reg : uint8_t {
  kRax,
  kRcx,
  kRdx,
  kRbx,
  kRsp,
  kRbp,
  kRsi,
  kRdi,
  kR8,
  kR9,
  kR10,
  kR11,
  kR12,
  kR13,
  kR14,
  kR15,
  kNoReg = 0xff
};

enum class Width : uint8_t { Byte, Word, Dword, Qword };

// Each is the low bits of its opcodes.
enum class Alu : uint8_t { Add, Or, Adc, Sbb, And, Sub, Xor, Cmp };
enum class Shift : uint8_t { Rol = 0, Rcr = 3, Shl = 4, Shr = 5, Sar = 7 };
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

constexpr If opposite(If condition) { return static_cast<If>(static_cast<uint8_t>(condition) ^ 1); }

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

constexpr Operand at(Reg base, int32_t offset) { return {base, kNoReg, offset}; }

// A place is an offset in the pages. This is that of a jump's displacement.
using Jump = uint32_t;

// Code is kept apart by how often it runs, so that the host's caches hold more of what matters.
enum class Section : uint8_t { Fast, FastExits, Careful, CarefulExits, Cold };

class Assembler {
 public:
  static constexpr uint32_t kSections = 5;

  Assembler(uint8_t* pages, uint32_t sectionBytes) : pages_(pages), sectionBytes_(sectionBytes) {
    for (uint32_t section = 0; section < kSections; section++) others_[section].place = section * sectionBytes;
  }

  bool hasRoom(uint32_t bytes) const {
    for (uint32_t section = 0; section < kSections; section++) {
      const Cursor& cursor = section == section_ ? cursor_ : others_[section];
      if (cursor.place + bytes > (section + 1) * sectionBytes_) return false;
    }
    return true;
  }

  // Calls `emit` to add to another section, and returns the place of what it added.
  template <typename Emit>
  uint32_t in(Section section, Emit emit) {
    const uint32_t before = section_;
    turnTo(static_cast<uint32_t>(section));
    const uint32_t place = here();
    emit();
    turnTo(before);
    return place;
  }

  uint32_t here() const { return cursor_.place; }

  // The place after the last instruction of this section that may have changed the host's flags.
  uint32_t flagsChangedAt() const { return cursor_.flagsChangedAt; }

  // Only for where no code runs on.
  void align(uint32_t bytes) { cursor_.place = (cursor_.place + bytes - 1) / bytes * bytes; }

  void load(Width width, Reg to, Operand from) {
    if (width == Width::Byte) {
      encode(Width::Dword, {0x0f, 0xb6}, to, from, true);
    } else if (width == Width::Word) {
      encode(Width::Dword, {0x0f, 0xb7}, to, from);
    } else if (from.isMemory || from.base != to) {
      encode(width, {0x8b}, to, from);
    }
  }

  // Of RAX, RCX, RDX or RBX.
  void loadSecondByte(Reg reg) { bytes({0x0f, 0xb6, static_cast<uint8_t>(0xc4 | reg << 3 | reg)}); }

  void loadSigned(Width width, Reg to, Operand from) {
    encode(Width::Dword, {0x0f, sized(0xbe, width)}, to, from, width == Width::Byte);
  }

  void loadAddress(Width width, Reg to, Operand from) { encode(width, {0x8d}, to, from); }
  void store(Width width, Operand to, Reg from) { encode(width, {sized(0x88, width)}, from, to); }
  void exchange(Reg a, Reg b) { encode(Width::Qword, {0x87}, a, b); }

  void set(Width width, Operand to, uint32_t value) {
    if (width == Width::Dword && !to.isMemory) {
      withRegister(0xb8, to.base);
    } else {
      encode(width, {sized(0xc6, width)}, 0, to);
    }
    immediate(width, value);
  }

  template <typename T>
  void setPointer(Reg to, T* pointer) {
    bytes({static_cast<uint8_t>(0x48 | to >> 3), static_cast<uint8_t>(0xb8 | (to & 7))});
    littleEndian(reinterpret_cast<uintptr_t>(pointer), 8);
  }

  void alu(Alu op, Width width, Reg to, Operand from) {
    encode(width, {sized(static_cast<uint8_t>(static_cast<uint8_t>(op) << 3 | 2), width)}, to, from);
    changeFlags();
  }

  void aluInto(Alu op, Width width, Operand to, Reg from) {
    encode(width, {sized(static_cast<uint8_t>(static_cast<uint8_t>(op) << 3), width)}, from, to);
    changeFlags();
  }

  void aluWith(Alu op, Width width, Operand to, uint32_t value) {
    const bool isShort = width != Width::Byte && value + 0x80 < 0x100;
    encode(width, {isShort ? uint8_t{0x83} : sized(0x80, width)}, static_cast<uint8_t>(op), to);
    immediate(isShort ? Width::Byte : width, value);
    changeFlags();
  }

  void test(Width width, Operand operand, uint32_t mask) {
    encode(width, {sized(0xf6, width)}, 0, operand);
    immediate(width, mask);
    changeFlags();
  }

  void multiply(Reg to, Operand by) {
    encode(Width::Qword, {0x0f, 0xaf}, to, by);
    changeFlags();
  }

  void invert(Reg reg) { encode(Width::Dword, {0xf7}, 2, reg); }

  void shift(Shift op, Width width, Operand operand, uint8_t count) {
    encode(width, {sized(count == 1 ? 0xd0 : 0xc0, width)}, static_cast<uint8_t>(op), operand);
    if (count != 1) immediate(Width::Byte, count);
    changeFlags();
  }

  void setIf(If condition, Operand to) { encode(Width::Byte, {0x0f, conditional(0x90, condition)}, 0, to); }
  void loadIf(If condition, Reg to, Operand from) {
    encode(Width::Qword, {0x0f, conditional(0x40, condition)}, to, from);
  }

  void invertCarry() {
    bytes({0xf5});
    changeFlags();
  }

  // These work on the one double in XMM0.
  void toDouble(Reg from) {
    // Clearing it first spares the wait for its last value.
    bytes({0x0f, 0x57, 0xc0});
    withDouble(Width::Qword, 0x2a, 0, from);
  }
  void fromDouble(Reg to, Operand from) { withDouble(Width::Qword, 0x2c, to, from); }
  void loadDouble(Operand from) { withDouble(Width::Dword, 0x10, 0, from); }
  void lowerDouble(Operand to) { withDouble(Width::Dword, 0x5d, 0, to); }
  void storeDouble(Operand to) { withDouble(Width::Dword, 0x11, 0, to); }

  void push(Reg reg) { withRegister(0x50, reg); }
  void pop(Reg reg) { withRegister(0x58, reg); }
  void returnToCaller() { bytes({0xc3}); }
  void jumpThrough(Reg target) { encode(Width::Dword, {0xff}, 4, target); }

  void callThrough(Reg target) {
    encode(Width::Dword, {0xff}, 2, target);
    changeFlags();
  }

  void call(uint32_t place) {
    bytes({0xe8});
    displacement(place);
    changeFlags();
  }

  // With no place, follow these with `aim`.
  Jump jump(uint32_t place = 0) {
    bytes({0xe9});
    return displacement(place);
  }

  Jump jumpIf(If condition, uint32_t place = 0) {
    bytes({0x0f, conditional(0x80, condition)});
    return displacement(place);
  }

  void aim(Jump jump, uint32_t place) { rewrite(jump, place - (jump + 4)); }
  void aimHere(Jump jump) { aim(jump, here()); }

  uint32_t valueAt(uint32_t place) const {
    uint32_t value = 0;
    std::memcpy(&value, pages_ + place, sizeof(value));
    return value;
  }

  void rewrite(uint32_t place, uint32_t value) { std::memcpy(pages_ + place, &value, sizeof(value)); }

 private:
  struct Cursor {
    uint32_t place;
    uint32_t flagsChangedAt;
  };

  static uint8_t sized(uint8_t byteOpcode, Width width) { return width == Width::Byte ? byteOpcode : byteOpcode | 1; }
  static uint8_t conditional(uint8_t opcode, If condition) { return opcode | static_cast<uint8_t>(condition); }

  void turnTo(uint32_t section) {
    others_[section_] = cursor_;
    section_ = section;
    cursor_ = others_[section];
  }

  void changeFlags() { cursor_.flagsChangedAt = cursor_.place; }

  void bytes(std::initializer_list<uint8_t> values) {
    std::memcpy(pages_ + cursor_.place, values.begin(), values.size());
    cursor_.place += static_cast<uint32_t>(values.size());
  }

  void withRegister(uint8_t opcode, Reg reg) {
    if (reg >= kR8) bytes({0x41});
    bytes({static_cast<uint8_t>(opcode | (reg & 7))});
  }

  void withDouble(Width width, uint8_t opcode, uint8_t reg, Operand rm) {
    bytes({0xf2});
    encode(width, {0x0f, opcode}, reg, rm);
  }

  void littleEndian(uint64_t value, uint32_t size) {
    std::memcpy(pages_ + cursor_.place, &value, sizeof(value));
    cursor_.place += size;
  }

  void immediate(Width width, uint32_t value) {
    littleEndian(value, width == Width::Byte ? 1 : width == Width::Word ? 2 : 4);
  }

  Jump displacement(uint32_t place) {
    littleEndian(place - (here() + 4), 4);
    return here() - 4;
  }

  void encode(Width width, std::initializer_list<uint8_t> opcode, uint8_t reg, Operand rm, bool readsByte = false) {
    const bool hasIndex = rm.index != kNoReg;
    const auto rex = static_cast<uint8_t>((width == Width::Qword ? 8 : 0) | (reg >> 3) << 2 |
                                          (hasIndex ? (rm.index >> 3) << 1 : 0) | rm.base >> 3);
    if (width == Width::Word) bytes({0x66});
    // Without the prefix, SIL would be DH, and DIL would be BH.
    const bool namesLowByte = (width == Width::Byte || readsByte) && (reg >= kRsi || (!rm.isMemory && rm.base >= kRsi));
    if (rex != 0 || namesLowByte) bytes({static_cast<uint8_t>(0x40 | rex)});
    bytes(opcode);
    const bool isNear = rm.offset >= -128 && rm.offset < 128;
    const bool hasSib = hasIndex || (rm.isMemory && (rm.base & 7) == kRsp);
    const uint8_t mod = !rm.isMemory ? 0xc0 : isNear ? 0x40 : 0x80;
    bytes({static_cast<uint8_t>(mod | (reg & 7) << 3 | (hasSib ? 4 : rm.base & 7))});
    if (hasSib) bytes({static_cast<uint8_t>(rm.scale << 6 | (hasIndex ? rm.index & 7 : 4) << 3 | (rm.base & 7))});
    if (rm.isMemory) littleEndian(static_cast<uint32_t>(rm.offset), isNear ? 1 : 4);
  }

  uint8_t* pages_;
  uint32_t sectionBytes_;
  uint32_t section_ = 0;
  Cursor cursor_ = {};
  std::array<Cursor, kSections> others_ = {};
};

}  // namespace x64
