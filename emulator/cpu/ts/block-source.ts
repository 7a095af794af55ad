// Writes a region of instructions as a JavaScript function, which V8 then compiles to host code. Only numbers come from
// the image. Its names are `s` (slots), `b` (bytes), `w` (words), `h` (hooks), `c` (counts), `m` (BlockHooks), and the
// slots that it uses, which it keeps in variables.
//
// V8 throws its code away at any operation that it had not seen run. So a jump or an exit only sets `at`, and `spent`
// to the cycles that have yet to be taken from `left`, and all of them share the rest.

import { Mode, Op, Size, type Instruction, type Operand } from '../instruction.js';
import type { Program } from '../program.js';
import { addSource, Count } from '../run-counts.js';
import { Hook, Register, Slot, Status } from '../state.js';
import { addressOf, isFixed, isHooked, type Region } from './block-region.js';
import { calculation, CARRY, CONDITIONS, maskOf, slot, usesCarry } from './calculation-source.js';

const SP = slot(Register.Sp);

/**
 * The function returns PC. It stops before a computed access that is not to plain memory, before SP would leave its
 * window, and before a straight stretch that it has too few cycles for.
 */
export function blockSource(program: Program, region: Region): string {
  const body = new BodyWriter(program, region).write();
  const slotsIn = (pattern: RegExp): string[] => [...new Set([...body.matchAll(pattern)].map((match) => match[1]))];
  const loads = slotsIn(/\bs(\d+)\b/g).map((index) => `let s${index} = s[${index}];`);
  const stores = slotsIn(/\bs(\d+) = /g).map((index) => `s[${index}] = s${index};`);
  return `function (s, b, w, at, m) {
const { budget } = m;
let { left } = budget, spent = 0, p, q, x, y, r;
${loads.join(' ')}
for (let goesOn = true; goesOn; ) {
  switch (at) {
${body}
  default: spent = 0; goesOn = false;
  }
  left -= spent;
  if (left <= 0) goesOn = (left = m.resume(left)) > 0;
}
${stores.join(' ')}
budget.left = left;
return at;
}`;
}

class BodyWriter {
  /** Of the instruction that is being added. */
  private pc = 0;
  /** Since the last entry. */
  private cycles = 0;
  private cyclesBeforeLast = 0;
  private readonly lines: string[] = [];
  private readonly isWide: boolean;
  /** The instructions that are sure to run together, and the line that tests for cycles enough for them. */
  private stretch: { line: number; pc: number; cyclesBefore: number } | undefined = undefined;
  /** The lines that set flags which nothing has seen yet, or -1. */
  private unseenCarry = -1;
  private unseenFlags = -1;

  constructor(
    private readonly program: Program,
    private readonly region: Region,
  ) {
    this.isWide = program.memorySize > 0x10000;
  }

  write(): string {
    const { instructions, entries } = this.region;
    const inOrder = [...instructions].sort(([a], [b]) => a - b);
    for (const [index, [pc, instruction]] of inOrder.entries()) {
      if (entries.has(pc)) {
        this.lines.push(`case ${pc}:`);
        this.cycles = 0;
      }
      const next = pc + 2 * instruction.words;
      const goesOn = this.add(pc, instruction, next);
      const fallsThrough = goesOn && inOrder.at(index + 1)?.[0] === next;
      if (fallsThrough && !entries.has(next)) continue;
      this.endStretch();
      if (fallsThrough) this.addExit(`left -= ${this.cycles};`);
      else if (goesOn) this.addExit(this.goTo(next));
    }
    return this.lines.join('\n');
  }

  /** Returns whether the next may follow. */
  private add(pc: number, instruction: Instruction, next: number): boolean {
    const { op, source, destination, cycles } = instruction;
    this.pc = pc;
    this.stretch ??= { line: this.addExit('') - 1, pc, cyclesBefore: this.cycles };
    this.cyclesBeforeLast = this.cycles;
    this.cycles += cycles;
    if (op >= Op.Jne) this.jump(op, pc + 2 * destination.value);
    else if (op >= Op.Push) this.push(instruction, next);
    else if (destination.mode === Mode.Status) this.clearStatus(source.value);
    else this.compute(instruction);
    return op !== Op.Jmp && op !== Op.Call && destination.mode !== Mode.ProgramCounter;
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
    return `{ at = ${address}; spent = ${this.cycles}; break; }`;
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

  private branch(): void {
    this.addExit(`${slot(Slot.BranchedFrom)} = ${this.pc}; ${this.goTo(`${slot(Slot.BranchedTo)} = x & 0xfffe`)}`);
  }

  private clearStatus(bit: number): void {
    // `resume` looks at SR, so that stays in its slot.
    this.lines.push(this.count(Count.Runs), bit === Status.C ? `${CARRY} = 0;` : `s[${Register.Sr}] &= ~${bit};`);
  }

  private push({ op, size, source }: Instruction, next: number): void {
    const value = this.locate('p', source, size, Hook.OnLoad);
    const top = this.locate('q', { mode: Mode.Indexed, register: Register.Sp, value: -2 }, size, Hook.OnStore);
    this.interpretIf(`q < ${slot(Slot.StackLow)}`);
    this.fetch(value, source, size);
    this.lines.push(this.count(Count.Runs), `${SP} = q; ${top} = ${op === Op.Push ? 'x' : next};`);
    if (op === Op.Call) this.branch();
  }

  private compute({ op, size, source, destination }: Instruction): void {
    const hooksSource = isHooked(this.program, source, size, Hook.OnLoad);
    const hooksDestination = isHooked(this.program, destination, size, destinationHooks(op));
    const access = (operand: Operand): string => `${addressOf(operand, size)}, ${size === Size.Byte}, ${this.pc}`;
    const from = hooksSource ? `m.loadHooked(${access(source)})` : this.locate('p', source, size, Hook.OnLoad);
    const to =
      hooksDestination && isHooked(this.program, destination, size, Hook.OnLoad)
        ? `m.loadHooked(${access(destination)})`
        : this.locate('q', destination, size, destinationHooks(op));
    if (hooksSource || hooksDestination) this.lines.push(`budget.left = left - ${this.cycles};`);
    this.fetch(from, source, size);
    if (op !== Op.Mov) this.lines.push(`y = ${to} & ${maskOf(size)};`);
    this.calculate(op, size);
    const writes = op !== Op.Cmp && op !== Op.Bit && destination.mode !== Mode.Constant;
    if (writes && destination.mode === Mode.StackPointer) {
      this.lines.push(`r &= ${maskOf(size) & ~1};`);
      this.interpretIf(`r < ${slot(Slot.StackLow)} || r > ${slot(Slot.StackHigh)}`);
    }
    this.lines.push(this.count(Count.Runs));
    if (destination.mode === Mode.ProgramCounter) return this.branch();
    if (writes)
      this.lines.push(hooksDestination ? `m.storeHooked(${access(destination)}, r);` : `${to} = r & ${maskOf(size)};`);
    if (!hooksSource && !hooksDestination) return;
    // The access may have moved the deadline.
    this.lines.push(`left = budget.left + ${this.cycles};`);
    this.endStretch();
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

  /** The operand as an expression, after leaving the block if a register points it to memory that is not plain. */
  private locate(variable: string, operand: Operand, size: Size, unwanted: number): string {
    const { mode, register, value } = operand;
    if (mode === Mode.Constant) return `${value}`;
    if (mode !== Mode.Indexed && mode !== Mode.Increment) return slot(register);
    if (isFixed(operand))
      return size === Size.Byte ? `b[${addressOf(operand, size)}]` : `w[${addressOf(operand, size) >> 1}]`;
    const isFar = this.isWide ? `${slot(register)} > 0xfffb || ` : '';
    this.lines.push(`${variable} = (${slot(register)} + ${value}) & ${size === Size.Byte ? 0xffff : 0xfffe};`);
    this.interpretIf(`${isFar}h[${variable}] & ${unwanted}`);
    return size === Size.Byte ? `b[${variable}]` : `w[${variable} >> 1]`;
  }

  private fetch(expression: string, { mode, register }: Operand, size: Size): void {
    this.lines.push(`x = ${expression} & ${maskOf(size)};`);
    if (mode !== Mode.Increment) return;
    const step = size === Size.Byte && register !== Register.Sp ? 1 : 2;
    this.lines.push(`${slot(register)} = (${slot(register)} + ${step}) & 0xffff;`);
  }
}

function leave(pc: number, cycles: number): string {
  return `{ at = ${pc}; spent = ${cycles}; goesOn = false; break; }`;
}

function destinationHooks(op: Op): number {
  return (op === Op.Mov ? 0 : Hook.OnLoad) | (op === Op.Cmp || op === Op.Bit ? 0 : Hook.OnStore);
}
