// What alu.ts does, as the text of a block.

import { Op, Size } from '../instruction.js';
import { Slot } from '../state.js';

/** The variable that stands for one of the CPU's slots. */
export const slot = (index: number): string => `s${index}`;

const RESULT = slot(Slot.Result);
export const CARRY = slot(Slot.Carry);
const OVERFLOW = slot(Slot.Overflow);

/** From Op.Jne on. */
export const CONDITIONS = [
  `(${RESULT} & 0xfffff) !== 0`,
  `(${RESULT} & 0xfffff) === 0`,
  `${CARRY} === 0`,
  `${CARRY} !== 0`,
  `${RESULT} < 0`,
  `${RESULT} >>> 31 === ${OVERFLOW}`,
  `${RESULT} >>> 31 !== ${OVERFLOW}`,
];

export const maskOf = (size: Size): number => (size === Size.Byte ? 0xff : 0xffff);

export const usesCarry = (op: Op): boolean => op === Op.Addc || op === Op.Subc || op === Op.Rrc;

/** Statements. Those of the flags may be left out. */
interface Calculation {
  readonly result: string;
  readonly carry?: string;
  readonly otherFlags?: string;
}

/** Sets `r` and the flags from the source `x` and the destination `y`. */
export function calculation(op: Op, size: Size): Calculation {
  const bits = size === Size.Byte ? 8 : 16;
  const withFlags = (result: string, carry: string, overflow = '0'): Calculation => ({
    result,
    carry: `${CARRY} = ${carry};`,
    otherFlags: `${RESULT} = (r << ${32 - bits}) >> ${32 - bits}; ${OVERFLOW} = ${overflow};`,
  });
  const add = (carry: string, before = ''): Calculation =>
    withFlags(`${before} r = x + y + ${carry};`, `r >> ${bits}`, `(((x ^ r) & (y ^ r)) >> ${bits - 1}) & 1`);
  const notZero = `(r + 0xffff) >> 16`;
  switch (op) {
    case Op.Add:
    case Op.Addc:
      return add(op === Op.Add ? '0' : CARRY);
    case Op.Subc:
    case Op.Sub:
    case Op.Cmp:
      return add(op === Op.Subc ? CARRY : '1', `x ^= ${maskOf(size)};`);
    case Op.Bic:
      return { result: 'r = y & ~x;' };
    case Op.Bis:
      return { result: 'r = y | x;' };
    case Op.Swpb:
      return { result: 'r = (y << 8) | (y >> 8);' };
    case Op.Bit:
    case Op.And:
      return withFlags('r = x & y;', notZero);
    case Op.Xor:
      return withFlags('r = x ^ y;', notZero, `(x & y) >> ${bits - 1}`);
    case Op.Sxt:
      return withFlags('r = ((y << 24) >> 24) & 0xffff;', notZero);
    case Op.Rrc:
      return withFlags(`r = (y >> 1) | (${CARRY} << ${bits - 1});`, 'y & 1');
    case Op.Rra:
      return withFlags(`r = (y >> 1) | (y & ${1 << (bits - 1)});`, 'y & 1');
    default:
      return { result: 'r = x;' };
  }
}
