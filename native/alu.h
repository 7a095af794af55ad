// Results and flags (SLAU049 3.4). Operands arrive cut to their size, which leaves `spare` bits of 32 unused.
#pragma once

#include "machine.h"

ALWAYS_INLINE uint32_t setFlags(Machine& machine, uint32_t result, uint32_t carry, uint32_t overflow, uint32_t spare) {
  machine.result = signExtend(result, spare);
  machine.carry = static_cast<uint8_t>(carry);
  machine.overflow = (overflow >> (31 - spare)) & 1;
  return result;
}

ALWAYS_INLINE uint32_t add(Machine& machine, uint32_t a, uint32_t b, uint32_t carry, uint32_t spare) {
  const uint32_t sum = a + b + carry;
  return setFlags(machine, sum & (0xffffffff >> spare), sum >> (32 - spare), (a ^ sum) & (b ^ sum), spare);
}

inline uint32_t addDecimal(Machine& machine, uint32_t a, uint32_t b, uint32_t spare) {
  uint32_t carry = machine.carry;
  uint32_t result = 0;
  for (uint32_t shift = 0; shift < 32 - spare; shift += 4) {
    const uint32_t digit = ((a >> shift) & 15) + ((b >> shift) & 15) + carry;
    carry = digit > 9 ? 1 : 0;
    result |= ((digit + 6 * carry) & 15) << shift;
  }
  return setFlags(machine, result, carry, 0, spare);
}

ALWAYS_INLINE uint32_t setLogicFlags(Machine& machine, uint32_t result, uint32_t overflow, uint32_t spare) {
  return setFlags(machine, result, result != 0 ? 1 : 0, overflow, spare);
}

ALWAYS_INLINE uint32_t calculate(Machine& machine, Op op, uint32_t source, uint32_t destination, Size size) {
  const uint32_t spare = spareBits(size);
  const uint32_t mask = maskOf(size);
  switch (op) {
    case Op::Add:
      return add(machine, source, destination, 0, spare);
    case Op::Addc:
      return add(machine, source, destination, machine.carry, spare);
    case Op::Subc:
      return add(machine, source ^ mask, destination, machine.carry, spare);
    case Op::Sub:
    case Op::Cmp:
      return add(machine, source ^ mask, destination, 1, spare);
    case Op::Bic:
      return destination & ~source;
    case Op::Bis:
      return destination | source;
    case Op::Swpb:
      return (destination & 0xf0000) | (destination & 0xff) << 8 | ((destination >> 8) & 0xff);
    case Op::Bit:
    case Op::And:
      return setLogicFlags(machine, source & destination, 0, spare);
    case Op::Xor:
      return setLogicFlags(machine, source ^ destination, source & destination, spare);
    case Op::Sxt:
      return setLogicFlags(machine, signExtend(destination, 24) & mask, 0, spare);
    case Op::Rrc:
      return setFlags(machine, destination >> 1 | uint32_t{machine.carry} << (31 - spare), destination & 1, 0, spare);
    case Op::Rra:
      return setFlags(machine, (signExtend(destination, spare) >> 1) & mask, destination & 1, 0, spare);
    case Op::Dadd:
      return addDecimal(machine, source, destination, spare);
    default:
      return source;
  }
}

ALWAYS_INLINE bool isTaken(const Machine& machine, Op jump) {
  switch (jump) {
    case Op::Jne:
      return !machine.zero();
    case Op::Jeq:
      return machine.zero();
    case Op::Jnc:
      return machine.carry == 0;
    case Op::Jc:
      return machine.carry != 0;
    case Op::Jn:
      return (machine.result & kSignBit) != 0;
    case Op::Jge:
      return machine.result >> 31 == machine.overflow;
    case Op::Jl:
      return machine.result >> 31 != machine.overflow;
    default:
      return true;
  }
}
