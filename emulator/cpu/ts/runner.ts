import { saveContext, takeVector } from '../interrupt-entry.js';
import type { Program } from '../program.js';
import { SMCLK_GATE_EVENT } from '../reflex-steps.js';
import { Hook, Layout, MAX_POWER_CHANGES, Register, Slot, Status, Wide, type CpuState } from '../state.js';
import type { BlockCache } from './block-cache.js';
import { Budget } from './budget.js';
import { Interpreter } from './interpreter.js';
import { ReflexRunner } from './reflex-runner.js';

/** With these, a clock stops at most while the CPU sleeps. */
const isUsual = (bits: number): boolean =>
  (bits & Status.OscOff) === 0 && (bits & (Status.CpuOff | Status.Scg1)) !== Status.Scg1;

/** What happens between stretches of instructions: comparators, interrupts and sleep. */
export class Runner {
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  private readonly hooks: Uint8Array;
  private readonly budget = new Budget();
  private readonly reflexes: ReflexRunner;
  private readonly interpreter: Interpreter;

  constructor(
    private readonly state: CpuState,
    program: Program,
    cache: BlockCache,
  ) {
    this.slots = state.slots;
    this.wide = state.wide;
    this.hooks = program.hooks;
    this.reflexes = new ReflexRunner(state, this.budget);
    this.interpreter = new Interpreter(state, program, cache, this.budget, this.reflexes);
  }

  run(): void {
    const { budget, wide } = this;
    budget.deadline = wide[Wide.Cycles];
    budget.left = 0;
    budget.end = budget.given = budget.deadline + this.slots[Slot.Budget];
    budget.isCutShort = false;
    while (this.advance());
    wide[Wide.Cycles] = budget.cycles;
  }

  /** Returns whether the run goes on. */
  private advance(): boolean {
    const { slots, wide, budget } = this;
    const { cycles } = budget;
    const bits = slots[Register.Sr] & Status.LowPower;
    if (wide[Wide.NextDue] <= cycles && !this.reflexes.comparators.fire()) {
      slots[Slot.Refused] = 1;
      return false;
    }
    let deadline = Math.min(budget.end, wide[Wide.NextDue]);
    if (slots[Slot.Pending] !== 0 && slots[Register.Sr] & Status.Gie) {
      if (bits & Status.CpuOff || wide[Wide.EnabledAt] !== cycles) return this.enterInterrupt();
      deadline = cycles + 1;
    } else if (bits & Status.CpuOff) {
      if (deadline === budget.end) return false;
      budget.deadline = deadline;
      budget.left = 0;
      return true;
    }
    budget.pauseAt(deadline);
    this.interpreter.run();
    if (budget.isCutShort || budget.cycles >= budget.end) return false;
    const after = slots[Register.Sr] & Status.LowPower;
    if (after === bits) return true;
    if (!this.mayChangePower(bits, after)) return false;
    this.logPower(after);
    return true;
  }

  /** Returns false to leave it to the core, or if the budget is then used up. */
  private enterInterrupt(): boolean {
    const { slots, state, hooks, budget } = this;
    const vector = 31 - Math.clz32(slots[Slot.Pending]);
    const top = slots[Register.Sp] - 4;
    const bits = slots[Register.Sr] & Status.Scg0;
    const isInWindow = top >= slots[Slot.StackLow] && top <= 0xfffa && top % 2 === 0;
    if (!isInWindow || (hooks[top] | hooks[top + 2]) & Hook.OnStore) return false;
    if (!this.mayChangePower(slots[Register.Sr] & Status.LowPower, bits) || !this.reflexes.allows(vector)) return false;
    saveContext(state, this.interpreter.memory);
    takeVector(state, vector);
    this.logPower(bits);
    budget.left -= slots[Slot.InterruptCycles];
    return budget.cycles < budget.end;
  }

  private mayChangePower(from: number, to: number): boolean {
    const { slots } = this;
    if (slots[Slot.InterruptCycles] === 0 || slots[Slot.PowerChangeCount] === MAX_POWER_CHANGES) return false;
    return isUsual(from) && isUsual(to) && (!((from ^ to) & Status.Scg1) || this.reflexes.allows(SMCLK_GATE_EVENT));
  }

  private logPower(bits: number): void {
    this.wide[Layout.PowerChanges / 8 + this.slots[Slot.PowerChangeCount]++] = this.budget.cycles + bits / 256;
  }
}
