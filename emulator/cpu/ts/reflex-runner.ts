import type { AccessReflexes } from '../hooked-memory.js';
import {
  MAX_NOTES,
  NO_HURRY,
  Note,
  noteAt,
  POST_CYCLES,
  stepAt,
  StepField,
  StepKind,
  Stream,
  Tag,
  Trigger,
} from '../reflex-steps.js';
import { IO_END, Layout, Slot, type CpuState } from '../state.js';
import type { Budget } from './budget.js';
import { ComparatorRunner } from './comparator-runner.js';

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
    return this.mayTake(address) && this.run(this.firstStepOf(Trigger.Read + address), address, 0);
  }

  takesWrite(address: number, value: number): boolean {
    return this.mayTake(address) && this.run(this.firstStepOf(Trigger.Write + address), address, value);
  }

  allows(event: number): boolean {
    return this.run(this.firstStepOf(Trigger.Event + event), 0, 0);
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
        if ((bytes[at] & mask) !== mask) continue;
        slots[Slot.Pending] |= 1 << value;
        this.budget.pause();
      } else if (kind === StepKind.Withdraw) {
        slots[Slot.Pending] &= ~(1 << value);
      } else if (kind === StepKind.RequireUnchanged) {
        if ((this.wordAt(Layout.Memory + address) ^ written) & value) return false;
      } else if (kind === StepKind.RequireWritten) {
        if (((written >> fields[step + StepField.Address]) & mask) !== value) return false;
      } else if (!this.runStep(step, address, written)) {
        return false;
      }
    }
  }

  private firstStepOf(trigger: number): number {
    return this.fields[Layout.ReflexTriggers / 2 + trigger];
  }

  private mayTake(address: number): boolean {
    return address < IO_END && this.slots[Slot.AccessCount] === 0;
  }

  private wordAt(at: number): number {
    return this.bytes[at] | (this.bytes[at + 1] << 8);
  }

  private runStep(step: number, address: number, written: number): boolean {
    const { bytes, fields, comparators } = this;
    const kind: StepKind = fields[step + StepField.KindAndMask] & 0xff;
    const mask = fields[step + StepField.KindAndMask] >> 8;
    const value = fields[step + StepField.Value];
    const link = fields[step + StepField.Link];
    const at = byteAt(fields[step + StepField.Address]);
    const byte = bytes[at];
    if (kind === StepKind.SetAlarm) {
      comparators.setAlarm(link, this.budget.cycles + this.wordAt(at));
    } else if (kind === StepKind.RepeatAlarm) {
      comparators.setAlarm(link, comparators.dueOf(value) + this.wordAt(at));
    } else if (kind === StepKind.AlignAlarm) {
      const due = comparators.dueOf(link);
      if (byte !== 0) comparators.setAlarm(link, due - ((due + bytes[at + 1]) & byte));
    } else if (kind === StepKind.Swap) {
      return this.swap(at, byteAt(link));
    } else if (kind === StepKind.Post) {
      return this.post(value, mask !== 0, this.wordAt(at), written);
    } else if (kind === StepKind.Give) {
      const mayGive = (value & Tag.Foretold) !== 0 || this.slots[Slot.IsSpeculating] === 0;
      return mayGive && this.note(value, comparators.dueOf(link), byte);
    } else if (kind === StepKind.ClearIndexed) {
      if (byte === 0) return false;
      bytes[byteAt(link + byte)] &= ~mask;
    } else if (kind === StepKind.Store) {
      const changed = (this.wordAt(Layout.Memory + address) ^ written) & value;
      bytes[Layout.Memory + address] ^= changed;
      bytes[Layout.Memory + address + 1] ^= changed >> 8;
    } else {
      if (!comparators.aim(link + ((address - fields[step + StepField.Address]) >> 1), written)) return false;
      fields[(Layout.Memory + address) >> 1] = written;
    }
    return true;
  }

  private swap(stream: number, at: number): boolean {
    const { bytes } = this;
    const length: Stream = bytes[stream + Stream.Length];
    if (length === Stream.Endless) {
      bytes[at] = bytes[stream + Stream.Bytes];
      return true;
    }
    if (bytes[stream + Stream.Used] === bytes[stream + Stream.Length]) return false;
    const other = stream + Stream.Bytes + bytes[stream + Stream.Used]++;
    const byte = bytes[at];
    bytes[at] = bytes[other];
    bytes[other] = byte;
    return true;
  }

  private post(tag: number, supersedes: boolean, within: number, written: number): boolean {
    if (within === 0) return false;
    const { slots, budget } = this;
    while (supersedes && slots[Slot.NoteCount] > 0 && this.isPosted(slots[Slot.NoteCount] - 1)) slots[Slot.NoteCount]--;
    if (!this.note(tag, budget.cycles, written)) return false;
    budget.end = within === NO_HURRY ? budget.given : Math.min(budget.given, budget.cycles + within * POST_CYCLES);
    budget.pauseBy(budget.end);
    return true;
  }

  private isPosted(note: number): boolean {
    return (this.slots[2 * (noteAt(note) + Note.What)] & Tag.Posted) !== 0;
  }

  private note(tag: number, cycle: number, value: number): boolean {
    const { slots } = this;
    if (slots[Slot.NoteCount] === MAX_NOTES) return false;
    const at = noteAt(slots[Slot.NoteCount]++);
    this.wide[at + Note.Cycle] = cycle;
    slots[2 * (at + Note.What)] = tag;
    slots[2 * (at + Note.What) + 1] = value;
    return true;
  }
}
