import { calculate, isTaken } from './alu.js';
import { Mark, type BlockCache, type BlockHooks } from './block-cache.js';
import type { Budget } from './budget.js';
import type { ReflexRunner } from './reflex-runner.js';
import { HookedMemory } from '../hooked-memory.js';
import { Field, Flag, MAX_INSTRUCTION_WORDS, Mode, Op, Repeat, Size } from '../instruction.js';
import type { Program } from '../program.js';
import { Count } from '../run-counts.js';
import { Hook, Register, Slot, Status, Wide, type CpuState } from '../state.js';

/** The bits of 32 that each Size leaves unused, a byte each. */
const enum Spare {
  BySize = 16 | (24 << 8) | (12 << 16),
}

/** Executes instructions until none of its budget is left. */
export class Interpreter implements BlockHooks {
  private readonly slots: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly words: Uint16Array;
  private readonly hooks: Uint8Array;
  readonly memory: HookedMemory;
  private pc = 0;
  private nextPc = 0;

  constructor(
    private readonly state: CpuState,
    private readonly program: Program,
    private readonly cache: BlockCache,
    readonly budget: Budget,
    private readonly reflexes: ReflexRunner,
  ) {
    this.slots = state.slots;
    this.bytes = state.bytes;
    this.words = state.words;
    this.hooks = program.hooks;
    this.memory = new HookedMemory(state, program.hooks, reflexes);
  }

  run(): void {
    const { slots, budget } = this;
    const { table } = this.program;
    const { runsUntilHot } = this.cache;
    let pc = slots[Register.Pc];
    do {
      const at = pc << 1;
      const shape = at >= 0 && at < table.length ? table[at + Field.Shape] : 0;
      const op: Op = shape & 0xff;
      if (op === Op.Undecoded || (table[at + Field.Timing] & Flag.Checked && !this.isUnchanged(pc))) {
        slots[Slot.Undecoded] = 1;
        budget.cutShort();
        break;
      }
      const timing = table[at + Field.Timing];
      const mark: Mark = timing & Mark.Mask;
      if (mark >= Mark.FirstBlock) {
        const before = budget.cycles;
        pc = this.cache.blocks[mark - Mark.FirstBlock](slots, this.bytes, this.words, pc, this);
        if (budget.cycles !== before) continue;
      } else if (mark < runsUntilHot) {
        table[at + Field.Timing] += slots[Slot.TranslatesBlocks];
      } else if (mark === runsUntilHot) {
        this.cache.translate(pc);
      }
      budget.left -= (timing >> 16) & 0xff;
      if (timing & Flag.Counted) this.count(pc, op);
      if (op >= Op.Jne) {
        pc += isTaken(slots, op) ? table[at + Field.DestinationValue] << 1 : 2;
        continue;
      }
      this.pc = pc;
      this.nextPc = pc + ((timing >> 23) & 14);
      if (op >= Op.Push) this.useStack(op, shape, table[at + Field.SourceValue]);
      else if (timing & Flag.Repeated) this.repeat(op, shape, table[at + Field.DestinationValue]);
      else this.compute(op, shape, table[at + Field.SourceValue], table[at + Field.DestinationValue]);
      pc = this.nextPc;
      if (timing & Flag.Stops) {
        slots[Slot.StoppedAtBranch] = 1;
        budget.cutShort();
      }
    } while (budget.left > 0);
    slots[Register.Pc] = pc;
  }

  loadHooked(address: number, isByte: boolean, pc: number): number {
    const { memory, budget } = this;
    this.state.cycles = budget.cycles;
    memory.pc = pc;
    const value = memory.load(address, isByte);
    if (this.slots[Slot.AccessCount] !== 0) budget.cutShort();
    return value;
  }

  storeHooked(address: number, isByte: boolean, pc: number, value: number): void {
    this.memory.pc = pc;
    this.memory.store(address, value & (isByte ? 0xff : 0xffff), isByte);
    if (this.slots[Slot.AccessCount] !== 0) this.budget.cutShort();
  }

  resume(left: number): number {
    const { slots, budget } = this;
    const { wide } = this.state;
    budget.left = left;
    const { cycles } = budget;
    if (budget.isCutShort || cycles >= budget.end) return left;
    const hasFired = wide[Wide.NextDue] > cycles || this.reflexes.comparators.fire();
    if (hasFired && (slots[Slot.Pending] === 0 || !(slots[Register.Sr] & Status.Gie))) {
      budget.pauseAt(Math.min(budget.end, wide[Wide.NextDue]));
    } else {
      budget.pause();
    }
    return budget.left;
  }

  private count(pc: number, op: Op): void {
    const { counts } = this.program;
    counts.add(pc, Count.Runs);
    if (op >= Op.Jne && isTaken(this.slots, op)) counts.add(pc, Count.Taken);
  }

  private compute(op: Op, shape: number, sourceValue: number, destinationValue: number): void {
    const { slots } = this;
    const size: Size = shape >>> 30;
    const spare = (Spare.BySize >> (size << 3)) & 0xff;
    const source = this.read((shape >> 24) & 7, (shape >> 8) & 15, sourceValue, size) & (-1 >>> spare);
    const mode: Mode = (shape >> 27) & 7;
    const register = (shape >> 16) & 15;
    const writes = op !== Op.Cmp && op !== Op.Bit;
    if (mode === Mode.Indexed || mode === Mode.Increment || mode === Mode.IndexedWide) {
      const address = this.address(mode, register, destinationValue, size);
      const result = op === Op.Mov ? source : calculate(slots, op, source, this.load(address, size), spare);
      if (writes) this.store(address, result, size);
    } else if (mode === Mode.Register) {
      const result = op === Op.Mov ? source : calculate(slots, op, source, slots[register] & (-1 >>> spare), spare);
      if (writes) slots[register] = result;
    } else {
      const before = this.read(mode, register, destinationValue, size) & (-1 >>> spare);
      const result = calculate(slots, op, source, before, spare);
      if (writes) this.writeSpecial(mode, result);
    }
  }

  private repeat(op: Op, shape: number, repeat: number): void {
    const { slots } = this;
    const extraRounds = (repeat & Repeat.FromRegister ? slots[repeat & Repeat.Count] : repeat) & Repeat.Count;
    const constant = this.program.table[(this.pc << 1) + Field.SourceValue];
    if (repeat & Repeat.Timed) this.budget.left -= extraRounds;
    for (let round = 0; round <= extraRounds; round++) {
      if (repeat & Repeat.ZeroCarry) slots[Slot.Carry] = 0;
      this.compute(op, shape, constant, 0);
    }
  }

  private useStack(op: Op, shape: number, value: number): void {
    const { slots } = this;
    const size: Size = shape >>> 30;
    const step = size === Size.Address ? 4 : 2;
    const mask = size === Size.Address ? 0xfffff : 0xffff;
    const first = (shape >> 16) & 15;
    if (op === Op.Push || op === Op.Call) {
      // The CPU lowers SP before it forms the operand, which compilers allow for in PUSH x(SP).
      const top = this.moveStack(-step);
      const operand = this.read((shape >> 24) & 7, (shape >> 8) & 15, value, size);
      this.store(top, op === Op.Push ? operand : this.nextPc, size);
      if (op === Op.Call) this.branch(operand & mask);
      if (top < slots[Slot.StackLow]) this.leaveStackWindow();
    } else if (op === Op.Reti) {
      const saved = this.pop(Size.Word);
      this.branch(this.pop(Size.Word) | (this.hooks.length > 0x10000 ? (saved & 0xf000) << 4 : 0));
      this.setStatus(saved);
    } else if (op === Op.PushMany) {
      for (let i = 0; i < value; i++) this.store(this.moveStack(-step), slots[first - i], size);
      if (slots[Register.Sp] < slots[Slot.StackLow]) this.leaveStackWindow();
    } else {
      for (let i = 0; i < value; i++) slots[first + i] = this.pop(size);
    }
  }

  private branch(target: number): void {
    this.slots[Slot.BranchedFrom] = this.pc;
    this.slots[Slot.BranchedTo] = this.nextPc = target & ~1;
  }

  private leaveStackWindow(): void {
    this.slots[Slot.StackMovedBy] = this.pc + 1;
    this.budget.cutShort();
  }

  private pop(size: Size): number {
    const top = this.slots[Register.Sp];
    this.moveStack(size === Size.Address ? 4 : 2);
    return this.load(top, size);
  }

  private moveStack(by: number): number {
    return (this.slots[Register.Sp] = indexed(this.slots[Register.Sp], by));
  }

  private read(mode: Mode, register: number, value: number, size: Size): number {
    if (mode === Mode.Register || mode === Mode.StackPointer) return this.slots[register];
    if (mode === Mode.Constant) return value;
    if (mode === Mode.Status) return this.state.status;
    return mode === Mode.ProgramCounter ? this.nextPc : this.load(this.address(mode, register, value, size), size);
  }

  private address(mode: Mode, register: Register, offset: number, size: Size): number {
    const base = this.slots[register];
    if (mode === Mode.Indexed) return indexed(base, offset);
    if (mode === Mode.IndexedWide) return (base + offset) & 0xfffff;
    const step = size === Size.Address ? 4 : size === Size.Word || register === Register.Sp ? 2 : 1;
    this.slots[register] = (base + step) & (this.hooks.length > 0x10000 ? 0xfffff : 0xffff);
    return base;
  }

  private writeSpecial(mode: Mode, value: number): void {
    if (mode === Mode.ProgramCounter) {
      this.branch(value);
    } else if (mode === Mode.StackPointer) {
      const top = (this.slots[Register.Sp] = value & ~1);
      if (top < this.slots[Slot.StackLow] || top > this.slots[Slot.StackHigh]) this.leaveStackWindow();
    } else if (mode === Mode.Status) {
      if (value & ~this.slots[Register.Sr] & Status.Gie) this.state.wide[Wide.EnabledAt] = this.budget.cycles;
      this.setStatus(value);
    }
  }

  private setStatus(value: number): void {
    const { slots } = this;
    const powerChanges = (value ^ slots[Register.Sr]) & Status.LowPower;
    this.state.status = value;
    if (!powerChanges && !(value & Status.Gie && slots[Slot.Pending] !== 0)) return;
    if (slots[Slot.InterruptCycles] !== 0) this.budget.pause();
    else this.budget.cutShort();
  }

  private load(address: number, size: Size): number {
    if (size === Size.Address) return this.loadAddress(address);
    const at = size === Size.Byte ? address : address & ~1;
    if (at > 0xffff || this.hooks[at] & Hook.OnLoad) return this.loadHooked(at, size === Size.Byte, this.pc);
    return size === Size.Byte ? this.bytes[at] : this.words[at >> 1];
  }

  private store(address: number, value: number, size: Size): void {
    const at = size === Size.Byte ? address : address & ~1;
    if (at > 0xffff || this.hooks[at] & Hook.OnStore) this.storeHooked(at, size === Size.Byte, this.pc, value);
    else if (size === Size.Byte) this.bytes[at] = value;
    else this.words[at >> 1] = value;
    if (size === Size.Address) this.storeHooked((at + 2) & 0xfffff, false, this.pc, value >> 16);
  }

  private loadAddress(address: number): number {
    const at = address & ~1;
    return this.loadHooked(at, false, this.pc) | ((this.loadHooked((at + 2) & 0xfffff, false, this.pc) & 15) << 16);
  }

  private isUnchanged(pc: number): boolean {
    const { table, sources } = this.program;
    const count = (table[(pc << 1) + Field.Timing] >> 24) & 7;
    for (let i = 0; i < count; i++) {
      const address = pc + 2 * i;
      const stored = this.hooks[address] & Hook.Mirror ? address + this.slots[Slot.MirrorOffset] : address;
      if (this.words[stored >> 1] !== sources[(pc >> 1) * MAX_INSTRUCTION_WORDS + i]) return false;
    }
    return true;
  }
}

function indexed(base: number, offset: number): number {
  return (base + offset) & (base > 0xffff ? 0xfffff : 0xffff);
}
