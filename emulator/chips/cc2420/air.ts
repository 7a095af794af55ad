// What passes between a radio and whatever carries its signal. Times are in ticks.

import { TICKS_PER_US } from '../../time/ticks.js';

export const SYMBOL_TICKS = 16 * TICKS_PER_US;
export const BYTE_TICKS = 2 * SYMBOL_TICKS;
/** The length byte and the longest frame. */
export const MAX_FRAME_BYTES = 128;
export const MAX_POWER_LEVEL = 31;

/** An array with memory of its own costs V8 more than all the rest of a frame's start. */
const FRAMES_PER_POOL = 32;
let pool = new ArrayBuffer(0);
let pooled = 0;

function newFrameBytes(): Uint8Array {
  if (pooled >= pool.byteLength) {
    pool = new ArrayBuffer(FRAMES_PER_POOL * MAX_FRAME_BYTES);
    pooled = 0;
  }
  pooled += MAX_FRAME_BYTES;
  return new Uint8Array(pool, pooled - MAX_FRAME_BYTES, MAX_FRAME_BYTES);
}

/**
 * One transmission, announced whole as it starts. The sender may still change the bytes that it has not sent, and
 * may stop short.
 */
export class AirFrame {
  /** The length byte, then the PSDU. */
  readonly bytes = newFrameBytes();
  /** How many of them go out. */
  count = 0;

  constructor(
    readonly start: number,
    /** The preamble and the start-of-frame delimiter. */
    readonly headerBytes: number,
    readonly syncWord: number,
    readonly channel: number,
    /** TXCTRL.PA_LEVEL. */
    readonly powerLevel: number,
  ) {}

  /** When `bytes[index]` starts to go out. */
  timeOf(index: number): number {
    return this.start + (this.headerBytes + index) * BYTE_TICKS;
  }
}

/** A frame as one receiver gets it. */
export interface Reception {
  readonly frame: AirFrame;
  /** Bytes that arrive from this time on are noise. Infinity while nothing has disturbed it. */
  readonly spoiledAt: number;
  readonly correlation: number | undefined;
}

export const enum RadioMode {
  /** The regulator is off. */
  Off,
  /** The crystal is off. */
  PowerDown,
  Idle,
  Receive,
  Transmit,
}

export interface Antenna {
  modeChanged(time: number, mode: RadioMode, powerLevel: number): void;
  tuned(time: number, channel: number): void;
  frameStarted(frame: AirFrame): void;
  /** `time` is when receivers have its last byte, which may lie a little ahead. */
  frameEnded(frame: AirFrame, time: number): void;
  /** Nothing on the air can affect the radio before `time`, unless it says otherwise first. */
  deafUntil(time: number): void;
}
