import type { Cell } from '../cpu/cell.js';
import type { Checkpoint, Execute } from '../cpu/engine.js';
import { MAX_BUDGET, Slot, Wide, type CpuState } from '../cpu/state.js';
import type { Clock } from '../time/clock.js';

/** A shorter run does not repay its checkpoint, unless it must make a listen again. */
const MIN_CYCLES = 2000;

/** A run of the engine that no peripheral has heard of yet, and that can therefore be taken back. */
export class Speculation {
  /** The time that the run was given, or -Infinity once it is kept or taken back. */
  private until = -Infinity;
  private checkpoint: Checkpoint | undefined = undefined;

  constructor(
    private readonly state: CpuState,
    private readonly newCheckpoint: () => Checkpoint,
    private readonly mclk: Clock,
    private readonly execute: Execute,
    private readonly assumesClearAir: Cell,
  ) {}

  get isOpen(): boolean {
    return this.until !== -Infinity;
  }

  /** The time before which the CPU has done nothing that shows. */
  get reached(): number {
    const { wide } = this.state;
    return this.mclk.timeOf(Math.min(wide[Wide.NextDue], wide[Wide.Cycles]));
  }

  /** Runs from a cycle towards a time, unless that is too near. Returns whether it has. */
  run(cycle: number, until: number, assumesClearAir: boolean): boolean {
    const { state } = this;
    const budget = this.mclk.countFrom(until) - cycle;
    if (budget < (assumesClearAir ? 1 : MIN_CYCLES)) return false;
    (this.checkpoint ??= this.newCheckpoint()).save();
    this.until = until;
    state.cycles = cycle;
    state.slots[Slot.Budget] = budget < MAX_BUDGET ? budget | 0 : MAX_BUDGET;
    state.slots[Slot.IsSpeculating] = 1;
    this.assumesClearAir.byte = assumesClearAir ? 1 : 0;
    this.execute();
    state.slots[Slot.IsSpeculating] = this.assumesClearAir.byte = 0;
    return true;
  }

  /** Takes the run back if it has gone past `bound`. Returns whether it holds. */
  settle(bound: number): boolean {
    const holds = bound >= this.until || bound > this.reached;
    this.until = -Infinity;
    if (!holds) this.checkpoint?.restore();
    this.checkpoint?.release?.();
    return holds;
  }
}
