// A reflex is a few steps that a peripheral leaves with the engine, so that a routine access needs no return to
// TypeScript. It does exactly what the peripheral would have done, and an engine is free to ignore it.
// native/reflex.h describes the same layout.

import { Layout, Slot, Wide, type CpuState } from './state.js';

export const enum StepKind {
  End,
  /** Goes on only if the masked byte at the address has the value. */
  Require,
  /** Goes on only if the written value agrees with the byte at the address in the masked bits. */
  RequireUnchanged,
  /** Gives the masked bits the value. */
  Set,
  /** Gives the masked bits the written value. */
  Copy,
  /** Goes on after the first instruction that ends at least `value` cycles from now. */
  Wait,
  /** As Wait, but counts from when the last one fell due. */
  WaitOn,
  /** Goes on only if the written value, shifted right by the address, has the value in the masked bits. */
  RequireWritten,
  /**
   * Notes the write for the peripheral to hear late, and ends the run within `value` times POST_CYCLES. 0 fails.
   * With a `mask` of 1, the writes posted before it are dropped. Only one peripheral can post.
   */
  Post,
  /**
   * Makes the next of the `value` bytes at the address the value of another step, and counts it in `mask`. Fails when
   * none is left, unless there never were any.
   */
  Take,
  /** Unless the written value has one of the masked bits, goes on at step number `value`. */
  Otherwise,
  /** Requests the interrupt vector `mask` if `value` is 1, and withdraws the request if it is 0. */
  Request,
  /** Clears the masked bits of the byte at `value` plus the byte at the address. Fails if that is 0. */
  ClearIndexed,
  /** Stores the word, and makes it a comparator's value. Number `mask` is the address's, and the next the next word's. */
  Aim,
}

export const POST_CYCLES = 256;
/** As a Post's value: the run may go on to the end of its budget. */
export const NO_HURRY = 0xffff;
/** The event of SMCLK's stopping or starting with a change of mode. An interrupt's entry has its vector's number. */
export const SMCLK_GATE_EVENT = 32;

/** The 64-bit fields of a posted write. */
const enum Posted {
  Cycle,
  /** The step, the address and the value, in 16 bits each. */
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
const enum Field {
  /** The kind, and the mask above it. */
  KindAndMask,
  Value,
  Address,
  /** Of a reflex's first step, the bit that says that it ran. Of a Take, the step that it feeds. */
  Bit,
  Count,
}

const TRIGGERS = 0x200;
const MAX_STEPS = 256;
const MAX_POSTED = 8;
const MAX_CELLS = 128;
const MAX_REFLEXES = 16;

/** Bytes that steps can use and firmware cannot see. Their address is negative. */
export interface Cell {
  readonly address: number;
  readonly byte: Uint8Array;
}

export type PostReader = (cycle: number, address: number, value: number) => void;

/** A step that its peripheral may rewrite between runs. */
export class Step {
  constructor(
    private readonly fields: Uint16Array,
    readonly index: number,
    private readonly kind: StepKind,
  ) {}

  get mask(): number {
    return this.fields[this.index * Field.Count + Field.KindAndMask] >> 8;
  }

  get value(): number {
    return this.fields[this.index * Field.Count + Field.Value];
  }

  feed(step: Step): void {
    this.fields[this.index * Field.Count + Field.Bit] = step.index;
  }

  update(mask: number, value: number, address?: number): void {
    const at = this.index * Field.Count;
    this.fields[at + Field.KindAndMask] = this.kind | (mask << 8);
    this.fields[at + Field.Value] = value;
    if (address !== undefined) this.fields[at + Field.Address] = address;
  }

  /** Makes a Require fail, whatever the byte is. */
  forbid(): void {
    this.update(0, 1);
  }
}

/**
 * Requirements that fail before anything is changed make the access an ordinary one. After a wait, a failure makes
 * the engine return, and whenever it returns during a wait, the peripheral takes over from there.
 * No reflex starts while another waits.
 */
export class Reflexes {
  private readonly slots: Int32Array;
  private readonly triggers: Uint8Array;
  private readonly fields: Uint16Array;
  private readonly posted: Float64Array;
  private readonly postedFields: Uint16Array;
  private readonly readers: PostReader[] = [];
  private readonly followers: (() => void)[] = [];
  private readonly heirs: ((dueCycle: number) => void)[] = [];
  /** Step 0 stands for none, and an End follows each reflex. */
  private steps = 0;
  private cells = 0;

  constructor(
    private readonly state: CpuState,
    readonly enabled: boolean,
  ) {
    this.slots = state.slots;
    this.triggers = new Uint8Array(state.buffer, Layout.ReflexTriggers, 2 * TRIGGERS);
    this.fields = new Uint16Array(state.buffer, Layout.ReflexSteps, MAX_STEPS * Field.Count);
    this.posted = new Float64Array(state.buffer, Layout.PostedWrites, MAX_POSTED * Posted.Count);
    this.postedFields = new Uint16Array(state.buffer, Layout.PostedWrites, MAX_POSTED * Posted.Count * 4);
  }

  /** Starts a reflex, whose steps follow, and returns the number of the first. */
  begin(): number {
    return ++this.steps;
  }

  /** Starts one for an event, which it may forbid by failing. It cannot wait. */
  onEvent(event: number): void {
    new Uint8Array(this.state.buffer)[Layout.EventReflexes + event] = this.begin();
  }

  /** Starts one for an access. `follow` is called after a run in which it acted. */
  on(access: 'read' | 'write', addresses: readonly number[], follow?: () => void): void {
    this.begin();
    const table = access === 'write' ? TRIGGERS : 0;
    if (this.enabled) for (const address of addresses) this.triggers[table + address] = this.steps;
    if (!follow) return;
    if (this.followers.length === MAX_REFLEXES) throw new Error('too many reflexes');
    this.fields[this.steps * Field.Count + Field.Bit] = 1 << this.followers.length;
    this.followers.push(follow);
  }

  add(kind: StepKind, address: number, mask: number, value = 0): Step {
    if (this.steps >= MAX_STEPS - 1) throw new Error('too many reflex steps');
    const step = new Step(this.fields, this.steps++, kind);
    step.update(mask, value, address);
    return step;
  }

  /** `takeOver` must arrange for the rest to happen, from MCLK's count `dueCycle` on. */
  wait(kind: StepKind.Wait | StepKind.WaitOn, cycles: number, takeOver: (dueCycle: number) => void): Step {
    const step = this.add(kind, 0, 0, cycles);
    this.heirs[step.index] = takeOver;
    return step;
  }

  /** Must be the last step that can fail, and come before any other that changes something. */
  post(supersedes: boolean, within: number, reader: PostReader): Step {
    const step = this.add(StepKind.Post, 0, Number(supersedes), within);
    this.readers[step.index] = reader;
    return step;
  }

  cell(length = 1): Cell {
    if (this.cells + length > MAX_CELLS) throw new Error('too many reflex cells');
    this.cells += length;
    const address = -this.cells;
    return { address, byte: new Uint8Array(this.state.buffer, Layout.Memory + address, length) };
  }

  /** Brings the peripherals up to date, as soon as the engine has returned. */
  follow(): void {
    const { slots, postedFields } = this;
    for (let i = 0; i < slots[Slot.PostedCount]; i++) {
      const at = (i * Posted.Count + Posted.What) * 4;
      this.readers[postedFields[at]](
        this.posted[i * Posted.Count + Posted.Cycle],
        postedFields[at + 1],
        postedFields[at + 2],
      );
    }
    slots[Slot.PostedCount] = 0;
    for (let ran = slots[Slot.ReflexesRun]; ran !== 0; ran &= ran - 1) this.followers[31 - Math.clz32(ran & -ran)]();
    slots[Slot.ReflexesRun] = 0;
    const waiting = slots[Slot.WaitingStep];
    if (waiting === 0) return;
    slots[Slot.WaitingStep] = 0;
    this.heirs[waiting](this.state.wide[Wide.ReflexDue]);
  }
}
