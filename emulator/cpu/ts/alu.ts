import { Op } from '../instruction.js';
import { Slot } from '../state.js';

/**
 * Computes `destination op source` and sets the flags (SLAU049 3.4). Both operands are already cut to their size,
 * which leaves `spare` bits of 32 unused.
 */
export function calculate(slots: Int32Array, op: Op, source: number, destination: number, spare: number): number {
  const mask = -1 >>> spare;
  if (op >= Op.Add && op <= Op.Cmp) {
    const addend = op >= Op.Subc ? source ^ mask : source;
    const sum = addend + destination + (op >= Op.Sub ? 1 : op === Op.Add ? 0 : slots[Slot.Carry]);
    return setFlags(slots, sum & mask, sum >> (32 - spare), (addend ^ sum) & (destination ^ sum), spare);
  }
  if (op === Op.Bit || op === Op.And) {
    return setFlags(slots, source & destination, ((source & destination) + mask) >> (32 - spare), 0, spare);
  }
  if (op === Op.Bis) return destination | source;
  return op === Op.Bic ? destination & ~source : calculateRare(slots, op, source, destination, spare);
}

/** The common operations stay out of this switch, whose indirect jump some hosts cannot predict. */
function calculateRare(slots: Int32Array, op: Op, source: number, destination: number, spare: number): number {
  const mask = -1 >>> spare;
  let result: number;
  switch (op) {
    case Op.Swpb:
      return (destination & 0xf0000) | ((destination & 0xff) << 8) | ((destination >> 8) & 0xff);
    case Op.Xor:
      result = source ^ destination;
      return setFlags(slots, result, result === 0 ? 0 : 1, source & destination, spare);
    case Op.Sxt:
      result = ((destination << 24) >> 24) & mask;
      return setFlags(slots, result, result === 0 ? 0 : 1, 0, spare);
    case Op.Rrc:
      return setFlags(slots, (destination >> 1) | (slots[Slot.Carry] << (31 - spare)), destination & 1, 0, spare);
    case Op.Rra:
      return setFlags(slots, ((destination << spare) >> (spare + 1)) & mask, destination & 1, 0, spare);
    case Op.Dadd:
      return addDecimal(slots, source, destination, spare);
    default:
      return source;
  }
}

function setFlags(slots: Int32Array, result: number, carry: number, overflow: number, spare: number): number {
  slots[Slot.Result] = (result << spare) >> spare;
  slots[Slot.Carry] = carry;
  slots[Slot.Overflow] = (overflow >> (31 - spare)) & 1;
  return result;
}

function addDecimal(slots: Int32Array, a: number, b: number, spare: number): number {
  let carry = slots[Slot.Carry];
  let result = 0;
  for (let shift = 0; shift < 32 - spare; shift += 4) {
    const digit = ((a >> shift) & 15) + ((b >> shift) & 15) + carry;
    carry = digit > 9 ? 1 : 0;
    result |= ((digit + 6 * carry) & 15) << shift;
  }
  return setFlags(slots, result, carry, 0, spare);
}

export function isTaken(slots: Int32Array, jump: Op): boolean {
  if (jump <= Op.Jeq) return ((slots[Slot.Result] & 0xfffff) === 0) === (jump === Op.Jeq);
  if (jump <= Op.Jc) return slots[Slot.Carry] === jump - Op.Jnc;
  if (jump === Op.Jn) return slots[Slot.Result] < 0;
  return jump === Op.Jmp || ((slots[Slot.Result] >>> 31) ^ slots[Slot.Overflow]) === jump - Op.Jge;
}
