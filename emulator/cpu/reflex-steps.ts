// The steps of a reflex, as both engines read them. native/machine.h describes the same layout.

import { Layout } from './state.js';

/**
 * "The byte" is the one at a step's address, and "the register" is the one that is accessed. A step never changes, so
 * an engine may build it into code: what varies lies in cells. Every step that can fail comes before any that changes
 * something.
 */
export const enum StepKind {
  /** Its value has the bit of the reflex's follower. */
  End,
  /** Fails unless the masked byte has the value. */
  Require,
  /** Fails unless the written value agrees with the register in the bits of `value`. */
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
  /** Does so for the register's bits of `value`. */
  Store,
  /** Gives the byte the value of the linked one. */
  Move,
  /** Requests the interrupt vector `value`, if the masked bits are set. The engine then looks at its requests. */
  Request,
  Withdraw,
  /** Swaps the linked byte with the next of the Stream at the address, and fails when none is left. */
  Swap,
  /** Clears the masked bits at the linked address plus the byte. Fails if the byte is 0. */
  ClearIndexed,
  /**
   * Notes the written value under the tag `value`, and ends the run within so many times POST_CYCLES as the word at the
   * address says; 0 fails. With a `mask` of 1, the posts just before it are dropped. Only one peripheral can post.
   */
  Post,
  /**
   * Notes the byte under the tag `value`, with the cycle at which the linked comparator fell due. Unless the tag is
   * Foretold, it fails in a speculative run.
   */
  Give,
  /** Makes the linked comparator due so many cycles from now as the word at the address says. */
  SetAlarm,
  /** The same, from when the comparator `value` last was. */
  RepeatAlarm,
  /** Brings it forward to the last cycle that has none of the byte's bits once the next byte is added. */
  AlignAlarm,
  /** Stores the word, and makes it a comparator's value: the linked one's at the address, the next's a word on. */
  Aim,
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

/** What starts a reflex. An address or an event is added to each. */
export const enum Trigger {
  Read = 0,
  Write = 0x200,
  Event = 0x400,
}

/** The event of SMCLK's stopping or starting with a change of mode. An interrupt's entry has its vector's number. */
export const SMCLK_GATE_EVENT = 32;

/** The cells of a Swap. */
export const enum Stream {
  Used,
  Length,
  Bytes,
  /** As the length: the first byte is the answer to any number, and stays. */
  Endless = 0xff,
}

/** The 64-bit fields of a note. */
export const enum Note {
  Cycle,
  /** The tag and the value, in 32 bits each. */
  What,
  Count,
}

/** A note's tag is a number with these flags. */
export const enum Tag {
  Number = 0x3f,
  Foretold = 0x40,
  Posted = 0x80,
}

/** Where their fields start in the CPU's buffer. */
export const stepAt = (index: number): number => Layout.ReflexSteps / 2 + index * StepField.Count;
export const triggerAt = (trigger: Trigger, index: number): number => Layout.ReflexTriggers / 2 + trigger + index;
export const noteAt = (index: number): number => Layout.Notes / 8 + index * Note.Count;

export const MAX_STEPS = 512;
export const MAX_NOTES = 32;
/** The most cycles for which a step can set an alarm. */
export const MAX_WAIT = 0xffff;
export const POST_CYCLES = 256;
/** For a Post: the run may go on to the end of its budget. */
export const NO_HURRY = 0xffff;
