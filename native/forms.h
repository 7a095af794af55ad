// The forms of instruction that get a handler of their own. Any other runs through the general one.
#pragma once

#include <array>

#include "instruction.h"

struct FormList {
  std::array<Form, 512> forms{};
  uint32_t count = 0;

  constexpr void add(Op op, Size size, Mode source, Mode destination, uint32_t words, bool repeats = false) {
    forms[count++] = {op, size, source, destination, static_cast<uint8_t>(words), repeats};
  }

  // A constant or an index may come without a word of its own: generated, or @Rn.
  constexpr void addEverySource(Op op, Size size, Mode destination) {
    const uint32_t words = destination == Mode::Indexed ? 2 : 1;
    for (Mode source : {Mode::Register, Mode::Constant, Mode::Indexed, Mode::Increment}) {
      add(op, size, source, destination, words);
    }
    for (Mode source : {Mode::Constant, Mode::Indexed}) add(op, size, source, destination, words + 1);
  }
};

// What compilers emit for the MSP430X: far calls and branches, 20-bit pointers, blocks of registers and long shifts.
constexpr void addExtendedForms(FormList& list) {
  for (Op op : {Op::Call, Op::Mov}) {
    const Mode destination = op == Op::Call ? Mode::Constant : Mode::ProgramCounter;
    for (Mode source : {Mode::Register, Mode::Indexed, Mode::Increment})
      list.add(op, Size::Address, source, destination, 1);
    for (Mode source : {Mode::Constant, Mode::Indexed, Mode::IndexedWide})
      list.add(op, Size::Address, source, destination, 2);
  }
  list.addEverySource(Op::Mov, Size::Address, Mode::Register);
  list.add(Op::Mov, Size::Address, Mode::IndexedWide, Mode::Register, 2);
  for (Mode to : {Mode::Indexed, Mode::IndexedWide}) list.add(Op::Mov, Size::Address, Mode::Register, to, 2);
  for (Op op : {Op::Add, Op::Sub, Op::Cmp}) {
    list.add(op, Size::Address, Mode::Register, Mode::Register, 1);
    for (uint32_t words : {1U, 2U}) {
      list.add(op, Size::Address, Mode::Constant, Mode::Register, words);
      if (op != Op::Cmp) list.add(op, Size::Address, Mode::Constant, Mode::StackPointer, words);
    }
  }
  for (Op op : {Op::Sxt, Op::Rra}) list.add(op, Size::Address, Mode::Constant, Mode::Register, 1);
  for (Size size : {Size::Word, Size::Address}) {
    for (Op op : {Op::PushMany, Op::PopMany}) list.add(op, size, Mode::Constant, Mode::Constant, 1);
    for (uint32_t words : {1U, 2U}) {
      list.add(Op::Add, size, Mode::Register, Mode::Register, words, true);
      for (Op op : {Op::Rrc, Op::Rra}) list.add(op, size, Mode::Constant, Mode::Register, words, true);
    }
  }
}

constexpr FormList listForms() {
  FormList list;
  for (Size size : {Size::Word, Size::Byte}) {
    for (Op op :
         {Op::Mov, Op::Add, Op::Addc, Op::Subc, Op::Sub, Op::Cmp, Op::Bit, Op::Bic, Op::Bis, Op::Xor, Op::And}) {
      list.addEverySource(op, size, Mode::Register);
      list.addEverySource(op, size, Mode::Indexed);
    }
    for (Op op : {Op::Rrc, Op::Rra}) list.add(op, size, Mode::Constant, Mode::Register, 1);
    list.addEverySource(Op::Push, size, Mode::Constant);
  }
  for (Op op : {Op::Swpb, Op::Sxt}) list.add(op, Size::Word, Mode::Constant, Mode::Register, 1);
  list.addEverySource(Op::Call, Size::Word, Mode::Constant);
  list.addEverySource(Op::Mov, Size::Word, Mode::ProgramCounter);
  for (uint32_t words : {1U, 2U}) {
    for (Op op : {Op::Add, Op::Sub}) list.add(op, Size::Word, Mode::Constant, Mode::StackPointer, words);
    for (Op op : {Op::Bic, Op::Bis}) list.add(op, Size::Word, Mode::Constant, Mode::Status, words);
  }
  for (Op op : {Op::Mov, Op::Bis}) list.add(op, Size::Word, Mode::Register, Mode::Status, 1);
  list.add(Op::Mov, Size::Word, Mode::Status, Mode::Register, 1);
  list.add(Op::Push, Size::Word, Mode::Status, Mode::Constant, 1);
  list.add(Op::Mov, Size::Word, Mode::Increment, Mode::Status, 1);
  list.add(Op::Mov, Size::Word, Mode::Constant, Mode::Constant, 1);
  for (Op op : {Op::Reti, Op::Jne, Op::Jeq, Op::Jnc, Op::Jc, Op::Jn, Op::Jge, Op::Jl, Op::Jmp}) {
    list.add(op, Size::Word, Mode::Constant, Mode::Constant, 1);
  }
  addExtendedForms(list);
  return list;
}

inline constexpr FormList kForms = listForms();

inline constexpr auto kFormKeys = [] {
  std::array<uint32_t, kForms.count> keys{};
  for (uint32_t index = 0; index < kForms.count; index++) keys[index] = kForms.forms[index].key();
  return keys;
}();
