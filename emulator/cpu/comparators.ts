// A comparator is a reflex that starts when one of the engine's counters reaches a value, or at a given cycle. With it, a
// periodic interrupt or a serial byte needs no return to TypeScript.
// native/machine.h describes the same layout.

import { Layout, Slot, Wide, type CpuState } from './state.js';

/** The 64-bit fields of a comparator. */
export const enum ComparatorField {
  /** The first cycle at which the counter has reached the value. */
  Due,
  /** The value, the reflex and the counter, in 16 bits each. */
  What,
  Count,
}

export const MAX_COMPARATORS = 16;
export const NO_COUNTER = 2;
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
  /** By number. */
  private readonly recalls: (() => void)[] = [];
  private alarms = 0;
  private count = 0;

  constructor(state: CpuState) {
    this.slots = state.slots;
    this.wide = state.wide;
    this.fields = new Uint16Array(state.buffer, Layout.Comparators, MAX_COMPARATORS * ComparatorField.Count * 4);
    this.wide.fill(NEVER, Wide.ComparedAt, Wide.ComparedAt + 2);
  }

  /** `catchUp` must do what the counter's comparators would have done by the timeline's `now`, and arm them again. */
  own(catchUp: () => void): void {
    this.owners.push(catchUp);
  }

  /** Returns its number. */
  add(counter: number, reflex: number): number {
    if (this.count === MAX_COMPARATORS) throw new Error('too many comparators');
    const at = (this.count * ComparatorField.Count + ComparatorField.What) * 4;
    this.fields[at + 1] = reflex;
    this.fields[at + 2] = counter;
    return this.count++;
  }

  /** As `add`, for one that acts once, at a given cycle. `recall` must take it back, and set a true alarm for it. */
  addAlarm(reflex: number, recall: () => void): number {
    const number = this.add(NO_COUNTER, reflex);
    this.recalls[number] = recall;
    this.alarms |= 1 << number;
    return number;
  }

  setAlarm(number: number, cycle: number): void {
    this.arm(number, 0, cycle);
    if (cycle < this.wide[Wide.NextDue]) this.wide[Wide.NextDue] = cycle;
  }

  /** Disarms one, and returns its cycle, or Infinity if it was not armed. */
  takeBack(number: number): number {
    if (!(this.slots[Slot.ArmedComparators] & (1 << number))) return Infinity;
    this.disarm(number, 1);
    this.settle();
    return this.dueOf(number);
  }

  /** Turns those of `addAlarm` that are due by this cycle into true alarms. Returns whether there were any. */
  recallAlarms(cycle: number): boolean {
    let found = false;
    for (let armed = this.slots[Slot.ArmedComparators] & this.alarms; armed !== 0; armed &= armed - 1) {
      if (this.dueOf(lowestBit(armed)) > cycle) continue;
      this.recalls[lowestBit(armed)]();
      found = true;
    }
    return found;
  }

  /** This and `disarm` take effect with `settle`. */
  arm(number: number, value: number, dueCycle: number): void {
    this.wide[Layout.Comparators / 8 + number * ComparatorField.Count + ComparatorField.Due] = dueCycle;
    this.fields[(number * ComparatorField.Count + ComparatorField.What) * 4] = value;
    this.slots[Slot.ArmedComparators] |= 1 << number;
  }

  disarm(first: number, count: number): void {
    this.slots[Slot.ArmedComparators] &= ~(((1 << count) - 1) << first);
  }

  settle(): void {
    const { wide } = this;
    let next = Infinity;
    for (let armed = this.slots[Slot.ArmedComparators]; armed !== 0; armed &= armed - 1) {
      next = Math.min(next, this.dueOf(lowestBit(armed)));
    }
    wide[Wide.NextDue] = next;
  }

  /** The cycle up to which the engine has dealt with a counter since this was last asked. Negative if it has not. */
  takeProgress(counter: number): number {
    const cycle = this.wide[Wide.ComparedAt + counter];
    this.wide[Wide.ComparedAt + counter] = NEVER;
    return cycle;
  }

  /** For when a counter's is due, and the engine will not act on it. */
  catchUp(): void {
    for (const owner of this.owners) owner();
  }

  private dueOf(number: number): number {
    return this.wide[Layout.Comparators / 8 + number * ComparatorField.Count + ComparatorField.Due];
  }
}

export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
