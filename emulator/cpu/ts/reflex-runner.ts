import type { AccessReflexes } from '../hooked-memory.js';
import { MAX_NOTES, NO_HURRY, Note, POST_CYCLES, StepField, StepKind, TRIGGERS } from '../reflex.js';
import { Layout, Slot, type CpuState } from '../state.js';
import type { Budget } from './budget.js';
import { ComparatorRunner } from './comparator-runner.js';

const stepAt = (index: number): number => Layout.ReflexSteps / 2 + index * StepField.Count;
const noteAt = (index: number): number => Layout.Notes / 8 + index * Note.Count;
/** A cell's address is negative. */
const byteAt = (address: number): number => Layout.Memory + ((address << 16) >> 16);

/** The engine's side of the reflexes. */
export class ReflexRunner implements AccessReflexes {
  readonly comparators: ComparatorRunner;
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  /** These two cover the whole buffer. */
  private readonly bytes: Uint8Array;
  private readonly fields: Uint16Array;

  constructor(
    state: CpuState,
    private readonly budget: Budget,
  ) {
    this.slots = state.slots;
    this.wide = state.wide;
    this.bytes = new Uint8Array(state.buffer);
    this.fields = new Uint16Array(state.buffer);
    this.comparators = new ComparatorRunner(state, this.fields, budget, this);
  }

  takesRead(address: number): boolean {
    return this.mayTake(address) && this.run(this.bytes[Layout.ReflexTriggers + address], address, 0);
  }

  takesWrite(address: number, value: number): boolean {
    return this.mayTake(address) && this.run(this.bytes[Layout.ReflexTriggers + TRIGGERS + address], address, value);
  }

  allows(event: number): boolean {
    return this.run(this.bytes[Layout.EventReflexes + event], 0, 0);
  }

  /** Returns false, with nothing changed, if the peripheral has to act after all. */
  run(first: number, address: number, written: number): boolean {
    if (first === 0) return false;
    const { slots, bytes, fields } = this;
    for (let step = stepAt(first); ; step += StepField.Count) {
      const kind: StepKind = fields[step + StepField.KindAndMask] & 0xff;
      const mask = fields[step + StepField.KindAndMask] >> 8;
      const value = fields[step + StepField.Value];
      const at = byteAt(fields[step + StepField.Address]);
      // Not a switch, whose indirect jump some hosts cannot predict.
      if (kind === StepKind.Set) {
        bytes[at] = (bytes[at] & ~mask) | value;
      } else if (kind === StepKind.Require) {
        if ((bytes[at] & mask) !== value) return false;
      } else if (kind === StepKind.End) {
        slots[Slot.ReflexesRun] |= value;
        return true;
      } else if (kind === StepKind.Copy) {
        bytes[at] = (bytes[at] & ~mask) | (written & mask);
      } else if (kind === StepKind.JumpIf || kind === StepKind.JumpIfWritten) {
        const tested = kind === StepKind.JumpIf ? bytes[at] : written;
        if ((tested & mask) === value) step = stepAt(fields[step + StepField.Link] - 1);
      } else if (kind === StepKind.Move) {
        bytes[at] = bytes[byteAt(fields[step + StepField.Link])];
      } else if (kind === StepKind.Request) {
        if ((bytes[at] & mask) === mask) slots[Slot.Pending] |= 1 << value;
      } else if (kind === StepKind.Withdraw) {
        slots[Slot.Pending] &= ~(1 << value);
      } else if (kind === StepKind.RequireUnchanged) {
        if ((bytes[at] ^ written) & mask) return false;
      } else if (kind === StepKind.RequireWritten) {
        if (((written >> fields[step + StepField.Address]) & mask) !== value) return false;
      } else if (!this.runStep(step, address, written)) {
        return false;
      }
    }
  }

  private mayTake(address: number): boolean {
    return address < TRIGGERS && this.slots[Slot.AccessCount] === 0;
  }

  private runStep(step: number, address: number, written: number): boolean {
    const { bytes, fields, comparators } = this;
    const kind: StepKind = fields[step + StepField.KindAndMask] & 0xff;
    const mask = fields[step + StepField.KindAndMask] >> 8;
    const value = fields[step + StepField.Value];
    const link = fields[step + StepField.Link];
    const byte = bytes[byteAt(fields[step + StepField.Address])];
    if (kind === StepKind.SetAlarm) {
      if ((byte & mask) === 0) comparators.setAlarm(link, this.budget.cycles + value);
    } else if (kind === StepKind.RepeatAlarm) {
      comparators.setAlarm(link, comparators.dueOf(fields[step + StepField.Address]) + value);
    } else if (kind === StepKind.AlignAlarm) {
      if (mask !== 0) comparators.setAlarm(link, comparators.dueOf(link) - ((comparators.dueOf(link) + value) & mask));
    } else if (kind === StepKind.Swap) {
      return this.swap(step, mask, value, byteAt(link));
    } else if (kind === StepKind.Post) {
      return value !== 0 && this.post(step, mask !== 0, value, written);
    } else if (kind === StepKind.Give) {
      return (mask === 1 || this.slots[Slot.IsSpeculating] === 0) && this.note(step, comparators.dueOf(link), byte);
    } else if (kind === StepKind.ClearIndexed) {
      if (byte === 0) return false;
      bytes[byteAt(link + byte)] &= ~mask;
    } else {
      if (!comparators.aim(link + ((address - fields[step + StepField.Address]) >> 1), written)) return false;
      fields[(Layout.Memory + address) >> 1] = written;
    }
    return true;
  }

  private swap(step: number, used: number, length: number, at: number): boolean {
    const { bytes, fields } = this;
    if (length === 0) {
      bytes[at] = bytes[byteAt(fields[step + StepField.Address])];
      return true;
    }
    if (used === length) return false;
    const other = byteAt(fields[step + StepField.Address] + used);
    const byte = bytes[at];
    bytes[at] = bytes[other];
    bytes[other] = byte;
    fields[step + StepField.KindAndMask] += 1 << 8;
    return true;
  }

  private post(step: number, supersedes: boolean, within: number, written: number): boolean {
    const { slots, budget } = this;
    while (supersedes && slots[Slot.NoteCount] > 0 && this.kindOfNote(slots[Slot.NoteCount] - 1) === StepKind.Post) {
      slots[Slot.NoteCount]--;
    }
    if (!this.note(step, budget.cycles, written)) return false;
    budget.end = within === NO_HURRY ? budget.given : Math.min(budget.given, budget.cycles + within * POST_CYCLES);
    budget.pauseBy(budget.end);
    return true;
  }

  private kindOfNote(index: number): StepKind {
    return this.fields[stepAt(this.slots[2 * (noteAt(index) + Note.What)]) + StepField.KindAndMask] & 0xff;
  }

  private note(step: number, cycle: number, value: number): boolean {
    const { slots } = this;
    if (slots[Slot.NoteCount] === MAX_NOTES) return false;
    const at = noteAt(slots[Slot.NoteCount]++);
    this.wide[at + Note.Cycle] = cycle;
    slots[2 * (at + Note.What)] = (step - stepAt(0)) / StepField.Count;
    slots[2 * (at + Note.What) + 1] = value;
    return true;
  }
}
