import { Mode, Op, Size, type Instruction, type Operand } from '../cpu/instruction.js';
import { Register } from '../cpu/state.js';
import type { AddressRange } from '../mcu/chip.js';
import { stackBytes } from './code.js';

export interface DataAccess extends AddressRange {
  readonly reads: boolean;
  readonly writes: boolean;
}

/** By Size. */
const BYTES = [2, 1, 4];

/** The memory that an instruction will use, other than its own words, if it runs with these registers. */
export function accessesOf(instruction: Instruction, registers: Int32Array): DataAccess[] {
  const { op, size, source, destination } = instruction;
  if (op >= Op.Jne) return [];
  const now = registers.slice(0, 16);
  const accesses: DataAccess[] = [];
  const useOperand = ({ mode, register, value }: Operand, reads: boolean, writes: boolean): void => {
    if (mode !== Mode.Indexed && mode !== Mode.Increment && mode !== Mode.IndexedWide) return;
    const base = now[register];
    const address = (base + value) & (mode === Mode.IndexedWide || base > 0xffff ? 0xfffff : 0xffff);
    const start = size === Size.Byte ? address : address & ~1;
    accesses.push({ start, end: start + BYTES[size], reads, writes });
    if (mode === Mode.Increment) now[register] += Math.max(BYTES[size], register === Register.Sp ? 2 : 1);
  };
  if (op < Op.Push) {
    useOperand(source, true, false);
    useOperand(destination, op !== Op.Mov, op !== Op.Cmp && op !== Op.Bit);
    return accesses;
  }
  const pops = op === Op.Reti || op === Op.PopMany;
  const bytes = op === Op.Reti ? 4 : stackBytes(instruction);
  if (!pops) now[Register.Sp] -= bytes;
  const start = now[Register.Sp];
  useOperand(source, true, false);
  return [...accesses, { start, end: start + (size === Size.Byte ? 1 : bytes), reads: pops, writes: !pops }];
}
