import { Counter } from '../../cpu/state.js';
import type { Clock } from '../../time/clock.js';
import { WIDE_ZERO } from '../../time/ticks.js';

/** The engine's formula stays exact while its product is below 2^53. */
const REBASE_PRODUCT = 2 ** 48;

/**
 * A timer's count, as a position on a cycle of `period` steps. Past `top` the count runs down again.
 * It is worked out from its clock when asked, and by the engine from a formula.
 */
export class TimerCounter {
  /** Undefined while it stands still. */
  clock: Clock | undefined = undefined;
  period = 0x10000;
  top = 0xffff;
  position = 0;
  private divider = 1;
  /** The clock's count at which `position` was reached. */
  private reachedAt = WIDE_ZERO;
  /** The clock periods that the divider has taken in since then. */
  private prescaled = 0;

  constructor(private readonly formula: Float64Array) {}

  get value(): number {
    return this.position > this.top ? this.period - this.position : this.position;
  }

  get hz(): number {
    return this.clock ? this.clock.hz / this.divider : 0;
  }

  /** The steps from `position` to `time`, which it has yet to take. */
  stepsUntil(time: number): number {
    if (!this.clock) return 0;
    const periods = Math.max(0, this.clock.countAt(time) - this.reachedAt);
    const steps = Math.floor(periods / this.divider);
    this.prescaled = periods - steps * this.divider;
    return steps;
  }

  take(steps: number): void {
    const position = this.position + steps;
    this.position = position < this.period ? position : position % this.period;
    this.reachedAt += steps * this.divider;
  }

  /** The clock's count that is so many steps on. */
  countAfter(steps: number): number {
    return this.reachedAt + steps * this.divider;
  }

  /** The steps until the count next changes to `value`. */
  stepsTo(value: number): number {
    if (value > this.top) return Infinity;
    const rising = this.stepsToPosition(value);
    const turns = this.period > this.top + 1 && value > 0;
    return turns ? Math.min(rising, this.stepsToPosition(this.period - value)) : rising;
  }

  /** Goes on from the present position, which must be up to date. */
  run(clock: Clock | undefined, divider: number, time: number): void {
    if (clock === this.clock && divider === this.divider) return;
    this.clock = clock;
    this.divider = divider;
    this.prescaled %= divider;
    if (clock) this.reachedAt = clock.countAt(time) - this.prescaled;
  }

  clear(): void {
    this.reachedAt += this.prescaled;
    this.position = this.prescaled = 0;
  }

  /** Keeps the count and its direction, as far as the new cycle allows (SLAU049 11.2.3). */
  reshape(top: number, turns: boolean, value = this.value): void {
    const falling = this.position > this.top;
    this.top = top;
    this.period = turns ? Math.max(1, 2 * top) : top + 1;
    if (value > top) this.position = top;
    else this.position = turns && falling && value > 0 ? this.period - value : value;
  }

  /** Gives the engine its formula, from cycle `cycles` of `mclk` on. */
  publish(mclk: Clock, cycles: number): void {
    const { formula, clock } = this;
    formula[Counter.Derived] = 0;
    formula[Counter.Base] = cycles;
    formula[Counter.Start] = this.position;
    formula[Counter.Period] = this.period;
    formula[Counter.Top] = this.top;
    if (!clock) {
      formula[Counter.Rate] = formula[Counter.Phase] = 0;
      formula[Counter.Divisor] = 1;
      return;
    }
    const { source } = clock;
    const cpuEdge = mclk.edgeOf(cycles);
    const ownEdge = clock.edgeOf(this.reachedAt);
    if (source === mclk.source) {
      formula[Counter.Rate] = mclk.divider;
      formula[Counter.Phase] = cpuEdge - ownEdge;
      formula[Counter.Divisor] = clock.divider * this.divider;
      return;
    }
    // How far the CPU's edge lies past the source's last one, in units of 1 / (both frequencies) second.
    const cpuHz = mclk.source.hz;
    const cpuTime = mclk.source.timeOf(cpuEdge);
    const lastEdge = source.edgeFrom(cpuTime + 1) - 1;
    const remainders = mclk.source.remainderOf(cpuEdge) * source.hz - source.remainderOf(lastEdge) * cpuHz;
    const past = Math.floor(((cpuTime - source.timeOf(lastEdge)) * cpuHz * source.hz + remainders) / source.second);
    formula[Counter.Rate] = mclk.divider * source.hz;
    formula[Counter.Phase] = (lastEdge - ownEdge) * cpuHz + Math.max(0, past);
    formula[Counter.Divisor] = clock.divider * this.divider * cpuHz;
  }

  isFormulaOld(cycles: number): boolean {
    return (cycles - this.formula[Counter.Base]) * this.formula[Counter.Rate] > REBASE_PRODUCT;
  }

  private stepsToPosition(position: number): number {
    return position > this.position ? position - this.position : position - this.position + this.period;
  }
}
