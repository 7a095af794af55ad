import { ComparatorField, lowestBit, MAX_COMPARATORS, NO_COUNTER } from '../comparators.js';
import { nextReaches } from '../counter.js';
import { Layout, Slot, Wide, type CpuState } from '../state.js';
import type { Budget } from './budget.js';

const dueAt = (number: number): number => Layout.Comparators / 8 + number * ComparatorField.Count + ComparatorField.Due;
/** Where its value, its reflex and its counter lie, in 16-bit fields. */
const whatAt = (number: number): number =>
  (Layout.Comparators / 8 + number * ComparatorField.Count + ComparatorField.What) * 4;

/** The engine's side of the comparators. */
export class ComparatorRunner {
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;

  constructor(
    state: CpuState,
    private readonly fields: Uint16Array,
    private readonly budget: Budget,
    private readonly reflexes: { run(first: number, address: number, written: number): boolean },
  ) {
    this.slots = state.slots;
    this.wide = state.wide;
  }

  dueOf(number: number): number {
    return this.wide[dueAt(number)];
  }

  setAlarm(number: number, due: number): void {
    const { wide } = this;
    wide[dueAt(number)] = due;
    this.slots[Slot.ArmedComparators] |= 1 << number;
    if (due < wide[Wide.NextDue]) wide[Wide.NextDue] = due;
    this.budget.pauseBy(due);
  }

  /** Acts on all that are due. Returns false if the peripheral has to. */
  fire(): boolean {
    const { slots, wide, fields } = this;
    do {
      const due = wide[Wide.NextDue];
      const wereArmed = slots[Slot.ArmedComparators];
      let armed = wereArmed;
      while (armed !== 0 && wide[dueAt(lowestBit(armed))] !== due) armed &= armed - 1;
      if (armed === 0) return false;
      const number = lowestBit(armed);
      const others = wereArmed & ~(1 << number);
      const second = this.earliestOf(others);
      // Of two that are due together, a timer could not tell that only one had acted.
      if (second === due) return false;
      const hasCounter = fields[whatAt(number) + 2] !== NO_COUNTER;
      if (!hasCounter) slots[Slot.ArmedComparators] = others;
      wide[Wide.NextDue] = second;
      if (!this.reflexes.run(fields[whatAt(number) + 1], 0, 0)) {
        slots[Slot.ArmedComparators] = wereArmed;
        wide[Wide.NextDue] = due;
        return false;
      }
      if (hasCounter) wide[Wide.NextDue] = Math.min(wide[Wide.NextDue], this.aimFrom(number, due));
    } while (wide[Wide.NextDue] <= this.budget.cycles);
    return true;
  }

  /** Gives one a new value. Returns false if the peripheral has to. */
  aim(number: number, value: number): boolean {
    const { wide, budget } = this;
    const { cycles } = budget;
    const armed = this.slots[Slot.ArmedComparators];
    const isArmed = number < MAX_COMPARATORS && (armed & (1 << number)) !== 0;
    // Whatever fell due during this instruction comes first.
    if (!isArmed || cycles >= budget.end || wide[Wide.NextDue] <= cycles) return false;
    this.fields[whatAt(number)] = value;
    this.aimFrom(number, cycles);
    budget.pauseBy((wide[Wide.NextDue] = this.earliestOf(armed)));
    return true;
  }

  private aimFrom(number: number, cycles: number): number {
    const { wide, fields } = this;
    const counter = fields[whatAt(number) + 2];
    wide[Wide.ComparedAt + counter] = cycles;
    return (wide[dueAt(number)] = nextReaches(wide, counter, fields[whatAt(number)], cycles));
  }

  private earliestOf(comparators: number): number {
    let earliest = Infinity;
    for (let rest = comparators; rest !== 0; rest &= rest - 1) {
      const due = this.wide[dueAt(lowestBit(rest))];
      if (due < earliest) earliest = due;
    }
    return earliest;
  }
}
