// Writes a run of instructions as the body of a JavaScript function, which V8 then compiles to host code.
// Its names are `s` (slots), `b` (bytes), `w` (words), `h` (hooks), `c` (counts) and `left`. Only numbers come from
// the image.

import { Mode, Op, readInstruction, Size, type Instruction, type Operand } from './instruction.js';
import type { Program } from './program.js';
import { addSource, Count } from './run-counts.js';
import { Hook, Register, Slot, Status } from './state.js';

const REACH_WORDS = 60;

const RESULT = `s[${Slot.Result}]`;
const CARRY = `s[${Slot.Carry}]`;
const OVERFLOW = `s[${Slot.Overflow}]`;

/** From Op.Jne on. */
const CONDITIONS = [
  `(${RESULT} & 0xfffff) !== 0`,
  `(${RESULT} & 0xfffff) === 0`,
  `${CARRY} === 0`,
  `${CARRY} !== 0`,
  `${RESULT} < 0`,
  `${RESULT} >>> 31 === ${OVERFLOW}`,
  `${RESULT} >>> 31 !== ${OVERFLOW}`,
];

/**
 * The code that jumps can reach from `start`, nearby. The function returns the cycles left, with PC set. It stops
 * before any access that is not to plain memory, before SP would leave its window, and before a straight stretch that
 * it has too few cycles for. Undefined if the first instruction cannot be written.
 */
export function blockSource(program: Program, start: number): string | undefined {
  const isNear = (address: number): boolean => address >= 0 && Math.abs(address - start) <= 2 * REACH_WORDS;
  const entries = new Set([start]);
  const cases: string[] = [];
  for (const entry of entries) {
    const stretch = new StretchWriter(program, entry, (target) => isNear(target) && Boolean(entries.add(target)));
    let goesOn = true;
    while (goesOn && isNear(stretch.pc)) {
      const instruction = readInstruction(program.table, stretch.pc);
      if (!instruction || !stretch.canAdd(instruction)) break;
      goesOn = stretch.add(instruction);
    }
    if (stretch.pc !== entry) cases.push(stretch.finish());
    else if (entry === start) return undefined;
  }
  const otherwise = `default: ${leave('at', 0)}`;
  return `let at = ${start}, p, q, x, y, r;\nfor (;;) switch (at) {\n${cases.join('\n')}\n${otherwise}\n}`;
}

/** Writes instructions up to the next jump, as one case. */
class StretchWriter {
  /** Of the instruction that is being added. */
  pc: number;
  private cycles = 0;
  private cyclesBeforeLast = 0;
  private readonly lines: string[] = [];
  private readonly isWide: boolean;

  constructor(
    private readonly program: Program,
    private readonly start: number,
    /** Asks for a case at this address. */
    private readonly include: (target: number) => boolean,
  ) {
    this.pc = start;
    this.isWide = program.memorySize > 0x10000;
  }

  canAdd({ op, size, source, destination }: Instruction): boolean {
    if (op >= Op.Jne) return true;
    if (size === Size.Address || op === Op.Dadd || op > Op.Call || !this.isPlain(source, Hook.OnLoad)) return false;
    if (op >= Op.Push) return source.register !== Register.Sp;
    switch (destination.mode) {
      case Mode.Register:
        return true;
      case Mode.StackPointer:
        // The interpreter starts it again if SP would leave its window, so it must do no harm up to there.
        return op !== Op.Addc && op !== Op.Subc && op !== Op.Rrc && source.mode !== Mode.Increment;
      case Mode.Constant:
      case Mode.ProgramCounter:
        return op === Op.Mov;
      case Mode.Status:
        return op === Op.Bic && size === Size.Word && source.mode === Mode.Constant && source.value === Status.C;
      default: {
        const movesItsBase = source.mode === Mode.Increment && source.register === destination.register;
        return destination.mode === Mode.Indexed && !movesItsBase && this.isPlain(destination, destinationHooks(op));
      }
    }
  }

  /** Returns whether another may follow. */
  add(instruction: Instruction): boolean {
    const { op, destination, words, cycles } = instruction;
    const next = this.pc + 2 * words;
    this.cyclesBeforeLast = this.cycles;
    this.cycles += cycles;
    if (op >= Op.Jne) this.jump(op, this.pc + 2 * destination.value, next);
    else if (op >= Op.Push) this.push(instruction, next);
    else if (destination.mode === Mode.Status) this.lines.push(this.count(Count.Runs), `${CARRY} = 0;`);
    else this.compute(instruction);
    this.pc = next;
    return op < Op.Jne && op !== Op.Call && destination.mode !== Mode.ProgramCounter;
  }

  finish(): string {
    const check = `if (left <= ${this.cyclesBeforeLast}) ${leave(this.start, 0)}`;
    return [`case ${this.start}:`, check, ...this.lines, leave(this.pc, this.cycles)].join('\n');
  }

  private isPlain({ mode, register, value }: Operand, unwanted: number): boolean {
    if (mode === Mode.Indexed && register === Register.Zero) return !(this.program.hooks[value & 0xffff] & unwanted);
    return mode <= Mode.Increment;
  }

  private jump(op: Op, target: number, next: number): void {
    const goTo = (address: number): string =>
      this.include(address) ? `{ left -= ${this.cycles}; at = ${address}; continue; }` : leave(address, this.cycles);
    const taken = `{ ${this.count(Count.Taken)} ${goTo(target)} }`;
    this.lines.push(
      this.count(Count.Runs),
      op === Op.Jmp ? taken : `if (${CONDITIONS[op - Op.Jne]}) ${taken} else ${goTo(next)}`,
    );
  }

  private count(count: Count): string {
    return this.program.isCounting ? addSource(this.pc, count) : '';
  }

  private interpretIf(condition: string): void {
    this.lines.push(`if (${condition}) ${leave(this.pc, this.cyclesBeforeLast)}`);
  }

  private branch(value: string): void {
    this.lines.push(
      `s[${Slot.BranchedFrom}] = ${this.pc};`,
      leave(`s[${Slot.BranchedTo}] = ${value} & 0xfffe`, this.cycles),
    );
  }

  private push({ op, size, source }: Instruction, next: number): void {
    const value = this.locate('p', source, size, Hook.OnLoad);
    const top = this.locate('q', { mode: Mode.Indexed, register: Register.Sp, value: -2 }, size, Hook.OnStore);
    this.interpretIf(`q < s[${Slot.StackLow}]`);
    this.fetch(value, source, size);
    this.lines.push(this.count(Count.Runs), `s[${Register.Sp}] = q; ${top} = ${op === Op.Push ? 'x' : next};`);
    if (op === Op.Call) this.branch('x');
  }

  private compute({ op, size, source, destination }: Instruction): void {
    const from = this.locate('p', source, size, Hook.OnLoad);
    const to = this.locate('q', destination, size, destinationHooks(op));
    this.fetch(from, source, size);
    if (op !== Op.Mov) this.lines.push(`y = ${to} & ${maskOf(size)};`);
    this.lines.push(calculation(op, size));
    const writes = op !== Op.Cmp && op !== Op.Bit && destination.mode !== Mode.Constant;
    if (writes && destination.mode === Mode.StackPointer) {
      this.lines.push(`r &= ${maskOf(size) & ~1};`);
      this.interpretIf(`r < s[${Slot.StackLow}] || r > s[${Slot.StackHigh}]`);
    }
    this.lines.push(this.count(Count.Runs));
    if (destination.mode === Mode.ProgramCounter) this.branch('r');
    else if (writes) this.lines.push(`${to} = r & ${maskOf(size)};`);
  }

  /** The operand as an expression, after leaving the block if it lies in memory that is not plain. */
  private locate(address: string, { mode, register, value }: Operand, size: Size, unwanted: number): string {
    if (mode === Mode.Constant) return `${value}`;
    if (mode !== Mode.Indexed && mode !== Mode.Increment) return `s[${register}]`;
    const base = register === Register.Zero ? '0' : `s[${register}]`;
    const isFar = this.isWide ? `${base} > 0xfffb || ` : '';
    this.lines.push(`${address} = (${base} + ${value}) & ${size === Size.Byte ? 0xffff : 0xfffe};`);
    this.interpretIf(`${isFar}h[${address}] & ${unwanted}`);
    return size === Size.Byte ? `b[${address}]` : `w[${address} >> 1]`;
  }

  private fetch(expression: string, { mode, register }: Operand, size: Size): void {
    this.lines.push(`x = ${expression} & ${maskOf(size)};`);
    if (mode !== Mode.Increment) return;
    this.lines.push(
      `s[${register}] = (s[${register}] + ${size === Size.Byte && register !== Register.Sp ? 1 : 2}) & 0xffff;`,
    );
  }
}

function leave(pc: number | string, cycles: number): string {
  return `{ s[${Register.Pc}] = ${pc}; return left - ${cycles}; }`;
}

function maskOf(size: Size): number {
  return size === Size.Byte ? 0xff : 0xffff;
}

function destinationHooks(op: Op): number {
  return (op === Op.Mov ? 0 : Hook.OnLoad) | (op === Op.Cmp || op === Op.Bit ? 0 : Hook.OnStore);
}

/** Sets `r` and the flags from the source `x` and the destination `y`, as alu.ts does. */
function calculation(op: Op, size: Size): string {
  const bits = size === Size.Byte ? 8 : 16;
  const flags = (carry: string, overflow = '0'): string =>
    `${RESULT} = (r << ${32 - bits}) >> ${32 - bits}; ${CARRY} = ${carry}; ${OVERFLOW} = ${overflow};`;
  const add = (carry: string): string =>
    `r = x + y + ${carry}; ${flags(`r >> ${bits}`, `(((x ^ r) & (y ^ r)) >> ${bits - 1}) & 1`)}`;
  const notZero = 'r === 0 ? 0 : 1';
  switch (op) {
    case Op.Add:
    case Op.Addc:
      return add(op === Op.Add ? '0' : CARRY);
    case Op.Subc:
    case Op.Sub:
    case Op.Cmp:
      return `x ^= ${maskOf(size)}; ${add(op === Op.Subc ? CARRY : '1')}`;
    case Op.Bic:
      return 'r = y & ~x;';
    case Op.Bis:
      return 'r = y | x;';
    case Op.Swpb:
      return 'r = (y << 8) | (y >> 8);';
    case Op.Bit:
    case Op.And:
      return `r = x & y; ${flags(notZero)}`;
    case Op.Xor:
      return `r = x ^ y; ${flags(notZero, `(x & y) >> ${bits - 1}`)}`;
    case Op.Sxt:
      return `r = (y << 24) >> 24; ${flags(notZero)}`;
    case Op.Rrc:
      return `r = (y >> 1) | (${CARRY} << ${bits - 1}); ${flags('y & 1')}`;
    case Op.Rra:
      return `r = (y >> 1) | (y & ${1 << (bits - 1)}); ${flags('y & 1')}`;
    default:
      return 'r = x;';
  }
}
