// Writes a run of instructions as the body of a JavaScript function, which V8 then compiles to host code.
// Its names are `s` (slots), `b` (bytes), `w` (words), `h` (hooks), `c` (counts), `m` (BlockHooks), `at` and `left`.
// Only numbers come from the image.

import { Mode, Op, readInstruction, Size, type Instruction, type Operand } from '../instruction.js';
import type { Program } from '../program.js';
import { addSource, Count } from '../run-counts.js';
import { Hook, IO_END, Register, Slot, Status } from '../state.js';
import { calculation, CARRY, CONDITIONS, maskOf, usesCarry } from './calculation-source.js';

/** Longer functions take V8 longer to optimise than they save. */
const MAX_INSTRUCTIONS = 60;

export interface BlockSource {
  readonly body: string;
  /** The addresses at which it can be entered. */
  readonly starts: readonly number[];
  /** Those of all its instructions. */
  readonly covered: readonly number[];
}

/**
 * The code that jumps and calls can reach from `start`. The function returns the cycles left, with PC set. It stops
 * before a computed access that is not to plain memory, before SP would leave its window, and before a straight
 * stretch that it has too few cycles for. Undefined if the first instruction cannot be written.
 */
export function blockSource(program: Program, start: number): BlockSource | undefined {
  const entries = new Set([start]);
  const cases: string[] = [];
  const starts: number[] = [];
  const covered: number[] = [];
  for (const entry of entries) {
    const writer = new CaseWriter(program, entry, entries);
    for (let goesOn = true; goesOn && covered.length < MAX_INSTRUCTIONS;) {
      const instruction = writer.pc >= 0 ? readInstruction(program.table, writer.pc) : undefined;
      if (!instruction || !writer.canAdd(instruction)) break;
      covered.push(writer.pc);
      goesOn = writer.add(instruction);
    }
    if (writer.pc === entry) continue;
    cases.push(writer.finish());
    starts.push(entry);
  }
  if (starts.length === 0) return undefined;
  const otherwise = `default: ${leave('at', 0)}`;
  return { body: `let p, q, x, y, r;\nfor (;;) switch (at) {\n${cases.join('\n')}\n${otherwise}\n}`, starts, covered };
}

/** Writes instructions up to the next that never goes on to the one after it. */
class CaseWriter {
  /** Of the instruction that is being added. */
  pc: number;
  private cycles = 0;
  private cyclesBeforeLast = 0;
  private readonly lines: string[] = [];
  private readonly isWide: boolean;
  /** The instructions since the last jump, and the line that tests for cycles enough for them. */
  private stretch: { line: number; pc: number; cyclesBefore: number } | undefined = undefined;
  /** The lines that set flags which nothing has seen yet, or -1. */
  private unseenCarry = -1;
  private unseenFlags = -1;

  constructor(
    private readonly program: Program,
    private readonly start: number,
    /** The addresses that should have a case. */
    private readonly entries: Set<number>,
  ) {
    this.pc = start;
    this.isWide = program.memorySize > 0x10000;
  }

  canAdd({ op, size, source, destination }: Instruction): boolean {
    if (op >= Op.Jne) return true;
    if (size === Size.Address || op === Op.Dadd || op > Op.Call || source.mode > Mode.Increment) return false;
    const hooksSource = this.isHooked(source, Hook.OnLoad);
    if (op >= Op.Push) return source.register !== Register.Sp && !hooksSource;
    switch (destination.mode) {
      case Mode.Register:
        return true;
      case Mode.StackPointer:
        // The interpreter starts it again if SP would leave its window, so it must do no harm up to there.
        return !usesCarry(op) && source.mode !== Mode.Increment && !hooksSource;
      case Mode.Constant:
      case Mode.ProgramCounter:
        return op === Op.Mov && !hooksSource;
      case Mode.Status: {
        const isConstant = size === Size.Word && source.mode === Mode.Constant;
        return op === Op.Bic && isConstant && (source.value === Status.C || source.value === Status.Gie);
      }
      default: {
        const movesItsBase = source.mode === Mode.Increment && source.register === destination.register;
        return destination.mode === Mode.Indexed && !movesItsBase;
      }
    }
  }

  /** Returns whether another may follow. */
  add(instruction: Instruction): boolean {
    const { op, source, destination, words, cycles } = instruction;
    const next = this.pc + 2 * words;
    if (!this.stretch) this.stretch = { line: this.addExit('') - 1, pc: this.pc, cyclesBefore: this.cycles };
    this.cyclesBeforeLast = this.cycles;
    this.cycles += cycles;
    if (op >= Op.Jne) this.jump(op, this.pc + 2 * destination.value);
    else if (op >= Op.Push) this.push(instruction, next);
    else if (destination.mode === Mode.Status) this.clearStatus(source.value);
    else this.compute(instruction, next);
    this.pc = next;
    return op !== Op.Jmp && op !== Op.Call && destination.mode !== Mode.ProgramCounter;
  }

  finish(): string {
    this.endStretch();
    return [`case ${this.start}:`, ...this.lines, leave(this.pc, this.cycles)].join('\n');
  }

  private endStretch(): void {
    if (!this.stretch) return;
    const { line, pc, cyclesBefore } = this.stretch;
    this.lines[line] = `if (left <= ${this.cyclesBeforeLast}) ${leave(pc, cyclesBefore)}`;
    this.stretch = undefined;
  }

  /** Returns the number of lines. */
  private addExit(line: string): number {
    this.unseenCarry = this.unseenFlags = -1;
    return this.lines.push(line);
  }

  private goTo(address: number | string): string {
    if (typeof address === 'number') this.entries.add(address);
    return `{ left -= ${this.cycles}; at = ${address}; continue; }`;
  }

  private jump(op: Op, target: number): void {
    const taken = `{ ${this.count(Count.Taken)} ${this.goTo(target)} }`;
    this.lines.push(this.count(Count.Runs));
    this.addExit(op === Op.Jmp ? taken : `if (${CONDITIONS[op - Op.Jne]}) ${taken}`);
    this.endStretch();
  }

  private count(count: Count): string {
    return this.program.isCounting ? addSource(this.pc, count) : '';
  }

  private interpretIf(condition: string): void {
    this.addExit(`if (${condition}) ${leave(this.pc, this.cyclesBeforeLast)}`);
  }

  private branch({ mode, value }: Operand): void {
    const target = mode === Mode.Constant ? value & 0xfffe : 'x & 0xfffe';
    this.addExit(`s[${Slot.BranchedFrom}] = ${this.pc}; s[${Slot.BranchedTo}] = ${target}; ${this.goTo(target)}`);
  }

  private clearStatus(bit: number): void {
    this.lines.push(this.count(Count.Runs), bit === Status.C ? `${CARRY} = 0;` : `s[${Register.Sr}] &= ~${bit};`);
  }

  private push({ op, size, source }: Instruction, next: number): void {
    const value = this.locate('p', source, size, Hook.OnLoad);
    const top = this.locate('q', { mode: Mode.Indexed, register: Register.Sp, value: -2 }, size, Hook.OnStore);
    this.interpretIf(`q < s[${Slot.StackLow}]`);
    this.fetch(value, source, size);
    this.lines.push(this.count(Count.Runs), `s[${Register.Sp}] = q; ${top} = ${op === Op.Push ? 'x' : next};`);
    if (op !== Op.Call) return;
    this.branch(source);
    this.entries.add(next);
  }

  private compute({ op, size, source, destination }: Instruction, next: number): void {
    const hooksSource = this.isHooked(source, Hook.OnLoad);
    const hooksDestination = this.isHooked(destination, destinationHooks(op));
    const access = ({ value }: Operand): string => `${aligned(value, size)}, ${size === Size.Byte}, ${this.pc}`;
    const from = hooksSource ? `m.loadHooked(${access(source)})` : this.locate('p', source, size, Hook.OnLoad);
    const to = hooksDestination
      ? `m.loadHooked(${access(destination)})`
      : this.locate('q', destination, size, destinationHooks(op));
    if (hooksSource || hooksDestination) this.lines.push(`m.budget.left = left - ${this.cycles};`);
    this.fetch(from, source, size);
    if (op !== Op.Mov) this.lines.push(`y = ${to} & ${maskOf(size)};`);
    this.calculate(op, size);
    const writes = op !== Op.Cmp && op !== Op.Bit && destination.mode !== Mode.Constant;
    if (writes && destination.mode === Mode.StackPointer) {
      this.lines.push(`r &= ${maskOf(size) & ~1};`);
      this.interpretIf(`r < s[${Slot.StackLow}] || r > s[${Slot.StackHigh}]`);
    }
    this.lines.push(this.count(Count.Runs));
    if (destination.mode === Mode.ProgramCounter) return this.branch({ ...source, value: source.value & maskOf(size) });
    if (writes)
      this.lines.push(hooksDestination ? `m.storeHooked(${access(destination)}, r);` : `${to} = r & ${maskOf(size)};`);
    if (hooksSource || hooksDestination) {
      this.addExit(
        `if (m.budget.left !== left - ${this.cycles}) { s[${Register.Pc}] = ${next}; return m.budget.left; }`,
      );
    }
  }

  private calculate(op: Op, size: Size): void {
    const { lines } = this;
    const { result, carry, otherFlags } = calculation(op, size);
    lines.push(result);
    if (carry === undefined || otherFlags === undefined) return;
    if (this.unseenCarry >= 0 && !usesCarry(op)) lines[this.unseenCarry] = '';
    if (this.unseenFlags >= 0) lines[this.unseenFlags] = '';
    this.unseenCarry = lines.push(carry) - 1;
    this.unseenFlags = lines.push(otherFlags) - 1;
  }

  private isHooked({ mode, register, value }: Operand, heard: number): boolean {
    return mode === Mode.Indexed && register === Register.Zero && (this.program.hooks[value & 0xffff] & heard) !== 0;
  }

  /** The operand as an expression, after leaving the block if it lies in memory that is not plain. */
  private locate(variable: string, { mode, register, value }: Operand, size: Size, unwanted: number): string {
    if (mode === Mode.Constant) return `${value}`;
    if (mode !== Mode.Indexed && mode !== Mode.Increment) return `s[${register}]`;
    if (register === Register.Zero) {
      const address = aligned(value, size);
      // Above the peripherals, what a read does is settled before anything runs.
      const isSettled = unwanted === Hook.OnLoad && address >= IO_END && !(this.program.hooks[address] & unwanted);
      if (!isSettled) this.interpretIf(`h[${address}] & ${unwanted}`);
      return size === Size.Byte ? `b[${address}]` : `w[${address >> 1}]`;
    }
    const isFar = this.isWide ? `s[${register}] > 0xfffb || ` : '';
    this.lines.push(`${variable} = (s[${register}] + ${value}) & ${aligned(0xffff, size)};`);
    this.interpretIf(`${isFar}h[${variable}] & ${unwanted}`);
    return size === Size.Byte ? `b[${variable}]` : `w[${variable} >> 1]`;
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

function aligned(address: number, size: Size): number {
  return address & (size === Size.Byte ? 0xffff : 0xfffe);
}

function destinationHooks(op: Op): number {
  return (op === Op.Mov ? 0 : Hook.OnLoad) | (op === Op.Cmp || op === Op.Bit ? 0 : Hook.OnStore);
}
