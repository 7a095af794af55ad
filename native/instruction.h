// A decoded instruction. emulator/cpu/instruction.ts writes it, and explains its fields.
#pragma once

#include <cstdint>
#include <initializer_list>

enum class Op : uint8_t {
  Undecoded,
  Mov,
  Add,
  Addc,
  Subc,
  Sub,
  Cmp,
  Dadd,
  Bit,
  Bic,
  Bis,
  Xor,
  And,
  Rrc,
  Swpb,
  Rra,
  Sxt,
  Push,
  Call,
  Reti,
  PushMany,
  PopMany,
  Jne,
  Jeq,
  Jnc,
  Jc,
  Jn,
  Jge,
  Jl,
  Jmp,
};

enum class Mode : uint8_t { Register, Constant, Indexed, Increment, Status, StackPointer, ProgramCounter, IndexedWide };

enum class Size : uint8_t { Word, Byte, Address };

// The bits of 32 that a size leaves unused.
constexpr uint32_t spareBits(Size size) { return size == Size::Word ? 16 : size == Size::Byte ? 24 : 12; }
constexpr uint32_t maskOf(Size size) { return 0xffffffff >> spareBits(size); }

constexpr uint32_t signExtend(uint32_t value, uint32_t spare) {
  return static_cast<uint32_t>(static_cast<int32_t>(value << spare) >> spare);
}

constexpr uint32_t stackStep(Size size) { return size == Size::Address ? 4 : 2; }
constexpr uint32_t aligned(uint32_t address, Size size) { return size == Size::Byte ? address : address & ~1U; }

constexpr bool isMemory(Mode mode) {
  return mode == Mode::Indexed || mode == Mode::Increment || mode == Mode::IndexedWide;
}

// These are of the operations below Push.
constexpr bool writesResult(Op op) { return op != Op::Cmp && op != Op::Bit; }
constexpr bool setsFlags(Op op) { return op != Op::Mov && op != Op::Bic && op != Op::Bis && op != Op::Swpb; }
constexpr bool usesCarry(Op op) { return op == Op::Addc || op == Op::Subc || op == Op::Dadd || op == Op::Rrc; }

// What a handler is specialised for.
struct Form {
  Op op;
  Size size;
  Mode source;
  Mode destination;
  uint8_t words;
  bool repeats;

  // Two forms are the same if these are.
  constexpr uint32_t key() const {
    uint32_t key = words;
    for (const auto part : {static_cast<uint8_t>(op), static_cast<uint8_t>(size), static_cast<uint8_t>(source),
                            static_cast<uint8_t>(destination), static_cast<uint8_t>(repeats)}) {
      key = key << 5 | part;
    }
    return key;
  }
};

namespace repeat {
constexpr uint32_t kCount = 0x0f;
constexpr uint32_t kFromRegister = 0x10;
constexpr uint32_t kZeroCarry = 0x20;
constexpr uint32_t kTimed = 0x40;
}  // namespace repeat

struct Instruction {
  // An index into the handler table. The decoder leaves it 0, whose handler chooses the real one.
  uint16_t handler;
  uint8_t cycles;
  uint8_t wordsAndFlags;
  Op op;
  uint8_t sourceRegister;
  uint8_t destinationRegister;
  uint8_t modes;
  uint32_t sourceValue;
  uint32_t destinationValue;

  bool checked() const { return (wordsAndFlags & 0x10) != 0; }
  bool repeated() const { return (wordsAndFlags & 0x20) != 0; }
  bool counted() const { return (wordsAndFlags & 0x40) != 0; }
  bool stops() const { return (wordsAndFlags & 0x80) != 0; }
  Form form() const {
    return {op,
            static_cast<Size>(modes >> 6),
            static_cast<Mode>(modes & 7),
            static_cast<Mode>((modes >> 3) & 7),
            static_cast<uint8_t>(wordsAndFlags & 7),
            repeated()};
  }
};
static_assert(sizeof(Instruction) == 16);

template <typename MaybeConst>
MaybeConst* targetOf(MaybeConst& jump) {
  return &jump + static_cast<int32_t>(jump.destinationValue);
}

constexpr uint32_t kMaxInstructionWords = 4;
constexpr uint32_t kTableMarginWords = 520;
