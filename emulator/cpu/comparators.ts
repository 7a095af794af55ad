// A comparator is a reflex that starts when one of the engine's counters reaches a value. With it, a periodic interrupt
// needs no return to TypeScript. native/machine.h describes the same layout.

import { Layout, Slot, Wide, type CpuState } from './state.js';

/** The 64-bit fields of a comparator. */
const enum Field {
  /** The first cycle at which the counter has reached the value. */
  Due,
  /** The value, the reflex and the counter, in 16 bits each. */
  What,
  Count,
}

const MAX_COMPARATORS = 10;
const NEVER = -1;

/**
 * The engine acts on a comparator between two instructions, and only before the end of its budget. The counter must
 * run through all 16 bits.
 */
export class Comparators {
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  private readonly fields: Uint16Array;
  private readonly owners: (() => void)[] = [];
  private count = 0;

  constructor(state: CpuState) {
    this.slots = state.slots;
    this.wide = state.wide;
    this.fields = new Uint16Array(state.buffer, Layout.Comparators, MAX_COMPARATORS * Field.Count * 4);
    this.wide.fill(NEVER, Wide.ComparedAt, Wide.ComparedAt + 2);
  }

  /** `catchUp` must do what the counter's comparators would have done by the timeline's `now`, and arm them again. */
  own(catchUp: () => void): void {
    this.owners.push(catchUp);
  }

  /** Returns its number. */
  add(counter: number, reflex: number): number {
    if (this.count === MAX_COMPARATORS) throw new Error('too many comparators');
    const at = (this.count * Field.Count + Field.What) * 4;
    this.fields[at + 1] = reflex;
    this.fields[at + 2] = counter;
    return this.count++;
  }

  /** This and `disarm` take effect with `settle`. */
  arm(number: number, value: number, dueCycle: number): void {
    this.wide[Layout.Comparators / 8 + number * Field.Count + Field.Due] = dueCycle;
    this.fields[(number * Field.Count + Field.What) * 4] = value;
    this.slots[Slot.ArmedComparators] |= 1 << number;
  }

  disarm(first: number, count: number): void {
    this.slots[Slot.ArmedComparators] &= ~(((1 << count) - 1) << first);
  }

  settle(): void {
    const { wide } = this;
    let next = Infinity;
    for (let armed = this.slots[Slot.ArmedComparators]; armed !== 0; armed &= armed - 1) {
      next = Math.min(next, wide[Layout.Comparators / 8 + (31 - Math.clz32(armed & -armed)) * Field.Count + Field.Due]);
    }
    wide[Wide.NextDue] = next;
  }

  /** The cycle up to which the engine has dealt with a counter since this was last asked. Negative if it has not. */
  takeProgress(counter: number): number {
    const cycle = this.wide[Wide.ComparedAt + counter];
    this.wide[Wide.ComparedAt + counter] = NEVER;
    return cycle;
  }

  /** For when one is due, and the engine will not act on it. */
  catchUp(): void {
    for (const owner of this.owners) owner();
  }
}
