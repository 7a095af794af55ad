import type { AccessReflexes } from '../hooked-memory.js';
import { MAX_NOTES, NO_HURRY, Note, noteAt, POST_CYCLES, Stream, Tag, Trigger, triggerAt } from '../reflex-steps.js';
import { IO_END, Layout, Slot, type CpuState } from '../state.js';
import type { Budget } from './budget.js';
import { ComparatorRunner } from './comparator-runner.js';
import { compile } from './compile.js';
import { reflexSource, type Reflex, type StepHelpers } from './reflex-source.js';

/** By their text, so that all boards of a kind share them. */
const compiled = new Map<string, Reflex>();
const fails: Reflex = () => false;

/** The engine's side of the reflexes. */
export class ReflexRunner implements AccessReflexes, StepHelpers {
  readonly comparators: ComparatorRunner;
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  /** These two cover the whole buffer. */
  private readonly bytes: Uint8Array;
  private readonly fields: Uint16Array;
  /** By first step. */
  private readonly reflexes: (Reflex | undefined)[] = [fails];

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
    return this.mayTake(address) && this.run(this.fields[triggerAt(Trigger.Read, address)], address, 0);
  }

  takesWrite(address: number, value: number): boolean {
    return this.mayTake(address) && this.run(this.fields[triggerAt(Trigger.Write, address)], address, value);
  }

  allows(event: number): boolean {
    return this.run(this.fields[triggerAt(Trigger.Event, event)], 0, 0);
  }

  /** Returns false, with nothing changed, if the peripheral has to act after all. */
  run(first: number, address: number, written: number): boolean {
    const reflex = (first < this.reflexes.length ? this.reflexes[first] : undefined) ?? this.compile(first);
    return reflex(this.bytes, this.slots, this, address, written);
  }

  request(vector: number): void {
    this.slots[Slot.Pending] |= 1 << vector;
    this.budget.pause();
  }

  setAlarm(comparator: number, wait: number): void {
    this.comparators.setAlarm(comparator, this.budget.cycles + wait);
  }

  repeatAlarm(comparator: number, after: number, wait: number): void {
    this.comparators.setAlarm(comparator, this.comparators.dueOf(after) + wait);
  }

  alignAlarm(comparator: number, mask: number, offset: number): void {
    const due = this.comparators.dueOf(comparator);
    this.comparators.setAlarm(comparator, due - ((due + offset) & mask));
  }

  aim(comparator: number, address: number, written: number): boolean {
    if (!this.comparators.aim(comparator, written)) return false;
    this.fields[(Layout.Memory + address) >> 1] = written;
    return true;
  }

  give(tag: number, comparator: number, byte: number): boolean {
    const mayGive = (tag & Tag.Foretold) !== 0 || this.slots[Slot.IsSpeculating] === 0;
    return mayGive && this.note(tag, this.comparators.dueOf(comparator), byte);
  }

  swap(stream: number, at: number): boolean {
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

  post(tag: number, supersedes: boolean, within: number, written: number): boolean {
    if (within === 0) return false;
    const { slots, budget } = this;
    while (supersedes && slots[Slot.NoteCount] > 0 && this.isPosted(slots[Slot.NoteCount] - 1)) slots[Slot.NoteCount]--;
    if (!this.note(tag, budget.cycles, written)) return false;
    budget.end = within === NO_HURRY ? budget.given : Math.min(budget.given, budget.cycles + within * POST_CYCLES);
    budget.pauseBy(budget.end);
    return true;
  }

  private compile(first: number): Reflex {
    const source = reflexSource(this.fields, first);
    const reflex = compiled.get(source) ?? compile<Reflex>(source) ?? fails;
    compiled.set(source, reflex);
    while (this.reflexes.length <= first) this.reflexes.push(undefined);
    return (this.reflexes[first] = reflex);
  }

  private mayTake(address: number): boolean {
    return address < IO_END && this.slots[Slot.AccessCount] === 0;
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
