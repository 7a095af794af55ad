// A reflex is a few steps that a peripheral leaves with the engine, so that a routine access or alarm needs no return
// to TypeScript. It does exactly what the peripheral would have done.

import { Cell } from './cell.js';
import { lowestBit } from './comparators.js';
import { MAX_STEPS, Note, noteAt, stepAt, StepField, StepKind, Tag, Trigger, triggerAt } from './reflex-steps.js';
import { Layout, Slot, type CpuState } from './state.js';

/** The masked bits of the byte at an address have a value. */
export interface Bits {
  readonly address: number;
  readonly mask: number;
  readonly value: number;
}

const MAX_CELLS = Layout.Memory - Layout.Cells;

export type NoteReader = (cycle: number, value: number) => void;

/** One mote's reflexes. When one fails, the engine returns, and the peripheral does it all. */
export class Reflexes {
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  private readonly layout: Uint8Array;
  private readonly fields: Uint16Array;
  /** By the number of a tag. */
  private readonly readers: NoteReader[] = [];
  private readonly followers: (() => void)[] = [];
  private followerBit = 0;
  /** Step 0 stands for none, and an End follows each reflex. */
  private steps = 0;
  private cells = 0;

  constructor(
    state: CpuState,
    readonly enabled: boolean,
  ) {
    this.slots = state.slots;
    this.wide = state.wide;
    this.layout = new Uint8Array(state.buffer, 0, Layout.Memory);
    this.fields = new Uint16Array(state.buffer, 0, Layout.Memory / 2);
  }

  /** Has `follow` called once after a run in which any reflex with the returned bit has acted. */
  follower(follow: () => void): number {
    return 1 << (this.followers.push(follow) - 1);
  }

  /** Starts a reflex, and returns the number of its first step. */
  begin(followerBit = 0): number {
    this.followerBit = followerBit;
    return ++this.steps;
  }

  /** Starts one for an event, which it may forbid by failing. */
  onEvent(event: number): void {
    this.fields[triggerAt(Trigger.Event, event)] = this.begin();
  }

  hasEvent(event: number): boolean {
    return this.fields[triggerAt(Trigger.Event, event)] !== 0;
  }

  /** Starts one for an access. */
  on(access: Trigger.Read | Trigger.Write, addresses: readonly number[], followerBit = 0): void {
    const first = this.begin(followerBit);
    if (this.enabled) for (const address of addresses) this.fields[triggerAt(access, address)] = first;
  }

  /** Returns the step's number. */
  add(kind: StepKind, address: number, mask: number, value = 0, link = 0): number {
    if (this.steps >= MAX_STEPS - 2) throw new Error('too many reflex steps');
    const { fields } = this;
    const at = stepAt(this.steps);
    fields[at + StepField.KindAndMask] = kind | (mask << 8);
    fields[at + StepField.Value] = value;
    fields[at + StepField.Address] = address;
    fields[at + StepField.Link] = link;
    fields[at + StepField.Count + StepField.Value] = this.followerBit;
    return this.steps++;
  }

  /** Adds a step that fails unless the cell allows it, which a new one does not. */
  gate(cell = this.cell()): Cell {
    this.add(StepKind.Require, cell.address, 0xff, 1);
    return cell;
  }

  require({ address, mask, value }: Bits): void {
    this.add(StepKind.Require, address, mask, value);
  }

  move(to: number, from: number): void {
    this.add(StepKind.Move, to, 0, 0, from);
  }

  /** Always goes forward to where it is landed. */
  jump(): number {
    return this.add(StepKind.JumpIf, 0, 0, 0);
  }

  /** Makes these jumps go to the next step that is added. */
  land(...jumps: number[]): void {
    for (const jump of jumps) this.fields[stepAt(jump) + StepField.Link] = this.steps;
  }

  /** Ends the steps so far, and starts a later part of the same reflex for these jumps. */
  branch(...jumps: number[]): void {
    this.steps++;
    this.land(...jumps);
  }

  /** `within` has a word. */
  post(supersedes: boolean, within: Cell, reader: NoteReader): void {
    this.add(StepKind.Post, within.address, Number(supersedes), this.tagFor(reader) | Tag.Posted);
  }

  give(address: number, comparator: number, reader: NoteReader): void {
    this.add(StepKind.Give, address, 0, this.tagFor(reader), comparator);
  }

  /** As `give`, for what the outside will learn of through `foretold` before the run is kept. Only one chip can. */
  foretell(comparator: number): void {
    this.add(StepKind.Give, 0, 0, Tag.Foretold, comparator);
  }

  /** Copies in the cycles of those notes, and returns their number. They are there until the followers have run. */
  foretold(into: Float64Array): number {
    let count = 0;
    for (let i = 0; i < this.slots[Slot.NoteCount]; i++) {
      if (this.isForetold(i)) into[count++] = this.wide[noteAt(i) + Note.Cycle];
    }
    return count;
  }

  /** The cycle of the last of them, of which there must be one. */
  get lastForetold(): number {
    let i = this.slots[Slot.NoteCount] - 1;
    while (i > 0 && !this.isForetold(i)) i--;
    return this.wide[noteAt(i) + Note.Cycle];
  }

  cell(length = 1): Cell {
    if (this.cells + length > MAX_CELLS) throw new Error('too many reflex cells');
    this.cells += length;
    return new Cell(this.layout, -this.cells);
  }

  word(value = 0): Cell {
    const cell = this.cell(2);
    cell.setWord(value);
    return cell;
  }

  /** Brings the peripherals up to date, as soon as the engine has returned. */
  follow(): void {
    const { slots } = this;
    for (let i = 0; i < slots[Slot.NoteCount]; i++) {
      const at = noteAt(i);
      const what = 2 * (at + Note.What);
      const tag: Tag = slots[what];
      if (tag !== Tag.Foretold) this.readers[tag & Tag.Number](this.wide[at + Note.Cycle], slots[what + 1]);
    }
    for (let ran = slots[Slot.ReflexesRun]; ran !== 0; ran &= ran - 1) this.followers[lowestBit(ran)]();
    slots[Slot.NoteCount] = slots[Slot.ReflexesRun] = 0;
  }

  private isForetold(note: number): boolean {
    return this.slots[2 * (noteAt(note) + Note.What)] === Tag.Foretold;
  }

  private tagFor(reader: NoteReader): number {
    return this.readers.push(reader) - 1;
  }
}
