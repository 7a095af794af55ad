// Follows every way through a function without running it, and keeps track of SP.

import { isBranch, Mode, Op, Size, type Instruction } from '../cpu/instruction.js';
import { Register } from '../cpu/state.js';
import type { AddressRange } from '../mcu/chip.js';
import { isReturn, stackBytes, type Code } from './code.js';

/** msp430-gcc and clang both keep a frame pointer, where they need one, in R4. */
export const FRAME_POINTER = 4;
const MAX_INSTRUCTIONS = 6000;

/** The CPU just before the instruction at `pc`. A register is NaN where it cannot be known. */
export interface Position {
  readonly pc: number;
  readonly sp: number;
  readonly fp: number;
}

export interface Terrain {
  readonly code: Code;
  /** What R4 gets from this place on the stack. */
  savedFp(address: number): number;
  /** Of the function that holds an address, where the image tells it. */
  extentAt(address: number): AddressRange | undefined;
}

/**
 * Yields each position that can follow `start`, once, with its instruction if it has one. Calls are stepped over. A way that needs
 * no call to return comes first, and the cases of a jump table, which are a guess, come last.
 */
export function* walk(terrain: Terrain, start: Position): Generator<[Position, Instruction | undefined]> {
  const seen = new Set<number>();
  const [certain, afterCalls, guessed]: Position[][] = [[start], [], []];
  while (seen.size < MAX_INSTRUCTIONS) {
    const at = certain.pop() ?? afterCalls.shift() ?? guessed.shift();
    if (!at) return;
    if (seen.has(at.pc)) continue;
    seen.add(at.pc);
    const instruction = terrain.code.at(at.pc);
    yield [at, instruction];
    if (!instruction) continue;

    const { op, source, destination } = instruction;
    const next = after(terrain, at, instruction);
    if (op >= Op.Jne) {
      if (op !== Op.Jmp) certain.push(next);
      certain.push({ ...at, pc: at.pc + 2 * destination.value });
    } else if (op === Op.Call) {
      // A call that ends a function never returns.
      if (next.pc !== terrain.extentAt(at.pc)?.end) afterCalls.push(next);
    } else if (!isBranch(instruction)) {
      certain.push(next);
    } else if (op === Op.Mov && source.mode === Mode.Constant) {
      certain.push({ ...at, pc: source.value });
    } else if (!isReturn(instruction)) {
      guessed.push(...casesOf(terrain, at, instruction).map((pc) => ({ ...at, pc })));
    }
  }
}

/** Where a computed branch may go: to what its table lists, or else to whatever follows a jump in its function. */
function casesOf(terrain: Terrain, { pc }: Position, branch: Instruction): number[] {
  const { code } = terrain;
  const extent = terrain.extentAt(pc);
  const cases: number[] = [];
  if (extent) {
    for (const [address, instruction] of code.sweep(extent)) {
      const endsFlow = instruction.op === Op.Jmp || (isBranch(instruction) && instruction.op !== Op.Call);
      const next = address + 2 * instruction.words;
      if (endsFlow && next < extent.end) cases.push(next);
    }
    return cases;
  }
  const isNear = (target: number): boolean => Math.abs(target - pc) < MAX_INSTRUCTIONS && code.at(target) !== undefined;
  for (const { source } of [branch, ...code.before(pc, 3)]) {
    for (let entry = source.value & 0xffff; code.isMemory(entry) && isNear(code.word(entry)); entry += 2) {
      cases.push(code.word(entry));
    }
  }
  return cases;
}

function after(terrain: Terrain, { pc, sp, fp }: Position, instruction: Instruction): Position {
  const { op, size, source, destination, words } = instruction;
  const next = { pc: pc + 2 * words, sp, fp };
  if (op === Op.Push || op === Op.PushMany) {
    next.sp -= stackBytes(instruction);
  } else if (op === Op.PopMany) {
    next.sp += stackBytes(instruction);
    if (destination.register === FRAME_POINTER) next.fp = terrain.savedFp(sp);
  } else if (op < Op.Push) {
    const pops = source.mode === Mode.Increment && source.register === Register.Sp;
    if (pops) next.sp += size === Size.Address ? 4 : 2;
    const known = (register: number): number => (register === Register.Sp ? sp : register === FRAME_POINTER ? fp : NaN);
    const operand = source.mode === Mode.Register ? known(source.register) : pops ? terrain.savedFp(sp) : NaN;
    if (destination.mode === Mode.StackPointer) next.sp = resultOf(instruction, operand, sp);
    else if (destination.mode === Mode.Register && destination.register === FRAME_POINTER)
      next.fp = resultOf(instruction, operand, fp);
  }
  return next;
}

function resultOf({ op, size, source }: Instruction, operand: number, before: number): number {
  if (op === Op.Cmp || op === Op.Bit) return before;
  if (op === Op.Mov) return operand;
  if (source.mode !== Mode.Constant || (op !== Op.Add && op !== Op.Sub)) return NaN;
  const spare = size === Size.Address ? 12 : 16;
  return before + (op === Op.Add ? 1 : -1) * ((source.value << spare) >> spare);
}
