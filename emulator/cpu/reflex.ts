// A reflex is a few steps that a peripheral leaves with the engine, so that a routine access or alarm needs no return
// to TypeScript. It does exactly what the peripheral would have done. native/machine.h describes the same layout.

import { Layout, Slot, type CpuState } from './state.js';

/** "The byte" is the one at a step's address. Every step that can fail comes before any that changes something. */
export const enum StepKind {
  /** Its value has the bit of the reflex's follower. */
  End,
  /** Fails unless the masked byte has the value. */
  Require,
  /** Fails unless the written value agrees with the byte in the masked bits. */
  RequireUnchanged,
  /** Fails unless the written value, shifted right by the address, has the value in the masked bits. */
  RequireWritten,
  /** Goes forward to the linked step if the masked byte has the value. */
  JumpIf,
  /** The same for the written value. */
  JumpIfWritten,
  /** Gives the masked bits the value. */
  Set,
  /** Gives the masked bits the written value. */
  Copy,
  /** Gives the byte the value of the linked one. */
  Move,
  /** Requests the interrupt vector `value`, if the masked bits are set. */
  Request,
  Withdraw,
  /**
   * Swaps the linked byte with the next of the `value` bytes at the address, counts that in `mask`, and fails when
   * none is left. If there never were any, the linked byte becomes the one at the address.
   */
  Swap,
  /** Clears the masked bits at the linked address plus the byte. Fails if the byte is 0. */
  ClearIndexed,
  /**
   * Notes the written value for the peripheral to hear late, and ends the run within `value` times POST_CYCLES; 0
   * fails. With a `mask` of 1, the posts just before it are dropped. Only one peripheral can post.
   */
  Post,
  /**
   * Notes the byte, and when the linked comparator fell due, for the outside to hear. Unless `mask` is 1, it fails in a
   * speculative run.
   */
  Give,
  /** Unless a masked bit is set, makes the linked comparator due `value` cycles from now. */
  SetAlarm,
  /** Makes it due `value` cycles after the comparator whose number is the address last was. That number is fixed. */
  RepeatAlarm,
  /** Brings it forward to the last cycle that has none of the masked bits once `value` is added. */
  AlignAlarm,
  /** Stores the word, and makes it a comparator's value: the linked one's at the address, the next's a word on. */
  Aim,
}

export const POST_CYCLES = 256;
/** As a Post's value: the run may go on to the end of its budget. */
export const NO_HURRY = 0xffff;
/** The event of SMCLK's stopping or starting with a change of mode. An interrupt's entry has its vector's number. */
export const SMCLK_GATE_EVENT = 32;

/** The 64-bit fields of a note. */
export const enum Note {
  Cycle,
  /** The step and the value, in 32 bits each. */
  What,
  Count,
}

/** The masked bits of the byte at an address have a value. */
export interface Bits {
  readonly address: number;
  readonly mask: number;
  readonly value: number;
}

/** The 16-bit fields of a step. */
export const enum StepField {
  /** The kind, and the mask above it. */
  KindAndMask,
  Value,
  Address,
  /** Another step, a second address or a comparator. */
  Link,
  Count,
}

export const TRIGGERS = 0x200;
export const MAX_NOTES = 32;
const MAX_STEPS = 256;
const MAX_CELLS = Layout.Memory - Layout.Cells;

/** Bytes that steps can use and firmware cannot see. Their address is negative. */
export interface Cell {
  readonly address: number;
  readonly byte: Uint8Array;
}

export type NoteReader = (cycle: number, value: number) => void;

/** A step that its peripheral may rewrite between runs. */
export class Step {
  constructor(
    private readonly fields: Uint16Array,
    readonly index: number,
    private readonly kind: StepKind,
  ) {}

  get mask(): number {
    return this.fields[this.index * StepField.Count + StepField.KindAndMask] >> 8;
  }

  link(to: number): this {
    this.fields[this.index * StepField.Count + StepField.Link] = to;
    return this;
  }

  update(mask: number, value: number, address?: number): void {
    const at = this.index * StepField.Count;
    this.fields[at + StepField.KindAndMask] = this.kind | (mask << 8);
    this.fields[at + StepField.Value] = value;
    if (address !== undefined) this.fields[at + StepField.Address] = address;
  }

  /** Makes a Require fail, whatever the byte is. */
  forbid(): void {
    this.update(0, 1);
  }
}

/** The engine may build the other kinds into code, once for all the motes that run a program. */
type RewritableKind =
  StepKind.Require | StepKind.Swap | StepKind.Post | StepKind.SetAlarm | StepKind.RepeatAlarm | StepKind.AlignAlarm;
export type FixedStep = Pick<Step, 'index' | 'link'>;

/** One mote's reflexes. When one fails, the engine returns, and the peripheral does it all. */
export class Reflexes {
  private readonly slots: Int32Array;
  private readonly wide: Float64Array;
  private readonly layout: Uint8Array;
  private readonly fields: Uint16Array;
  private readonly readers = new Map<number, NoteReader>();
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
    this.fields = new Uint16Array(state.buffer, Layout.ReflexSteps, MAX_STEPS * StepField.Count);
  }

  /** Starts a reflex, and returns the number of its first step. `follow` is called after a run in which it acted. */
  begin(follow?: () => void): number {
    this.followerBit = follow ? 1 << (this.followers.push(follow) - 1) : 0;
    return ++this.steps;
  }

  /** Starts one for an event, which it may forbid by failing. */
  onEvent(event: number): void {
    this.layout[Layout.EventReflexes + event] = this.begin();
  }

  /** Starts one for an access. */
  on(access: 'read' | 'write', addresses: readonly number[], follow?: () => void): void {
    const first = this.begin(follow);
    const table = Layout.ReflexTriggers + (access === 'write' ? TRIGGERS : 0);
    if (this.enabled) for (const address of addresses) this.layout[table + address] = first;
  }

  add(kind: RewritableKind, address: number, mask: number, value?: number): Step;
  add(kind: StepKind, address: number, mask: number, value?: number): FixedStep;
  add(kind: StepKind, address: number, mask: number, value = 0): Step {
    if (this.steps >= MAX_STEPS - 2) throw new Error('too many reflex steps');
    const step = new Step(this.fields, this.steps++, kind);
    step.update(mask, value, address);
    this.fields[this.steps * StepField.Count + StepField.Value] = this.followerBit;
    return step;
  }

  /** Starts a later part of the same reflex, for a jump, and returns the number of its first step. */
  branch(): number {
    return ++this.steps;
  }

  post(supersedes: boolean, within: number, reader: NoteReader): Step {
    return this.heardBy(reader, this.add(StepKind.Post, 0, Number(supersedes), within));
  }

  give(address: number, reader: NoteReader): FixedStep {
    return this.heardBy(reader, this.add(StepKind.Give, address, 0));
  }

  /** As `give`, for what the outside will learn of through `cyclesOf` before the run is kept. */
  foretell(reader: NoteReader): FixedStep {
    return this.heardBy(reader, this.add(StepKind.Give, 0, 1));
  }

  /** Copies in the cycles of the notes that these two steps have left, and returns their number. */
  cyclesOf(first: FixedStep, second: FixedStep, into: Float64Array): number {
    let count = 0;
    for (let i = 0; i < this.slots[Slot.NoteCount]; i++) {
      const at = Layout.Notes / 8 + i * Note.Count;
      const step = this.slots[2 * (at + Note.What)];
      if (step === first.index || step === second.index) into[count++] = this.wide[at + Note.Cycle];
    }
    return count;
  }

  /** Always goes forward to the linked step. */
  jump(): FixedStep {
    return this.add(StepKind.JumpIf, 0, 0, 0);
  }

  /** The number that the next step will have. */
  get nextStep(): number {
    return this.steps;
  }

  cell(length = 1): Cell {
    if (this.cells + length > MAX_CELLS) throw new Error('too many reflex cells');
    this.cells += length;
    const start = Layout.Memory - this.cells;
    return { address: -this.cells, byte: this.layout.subarray(start, start + length) };
  }

  /** Brings the peripherals up to date, as soon as the engine has returned. */
  follow(): void {
    const { slots } = this;
    for (let i = 0; i < slots[Slot.NoteCount]; i++) {
      const at = Layout.Notes / 8 + i * Note.Count;
      const what = 2 * (at + Note.What);
      this.readers.get(slots[what])?.(this.wide[at + Note.Cycle], slots[what + 1]);
    }
    slots[Slot.NoteCount] = 0;
    for (let ran = slots[Slot.ReflexesRun]; ran !== 0; ran &= ran - 1) this.followers[31 - Math.clz32(ran & -ran)]();
    slots[Slot.ReflexesRun] = 0;
  }

  private heardBy<T extends FixedStep>(reader: NoteReader, step: T): T {
    this.readers.set(step.index, reader);
    return step;
  }
}
