import type { Diagnosis } from '../debug/diagnosis.js';
import type { MoteAction } from '../scenario/scenario.js';

export type { Diagnosis };

/** What PowerTracker makes of a radio. All but the first count as on. */
export const RADIO_STATES = ['off', 'listening', 'transmitting', 'receiving', 'interfered'] as const;
export type RadioState = (typeof RADIO_STATES)[number];

export const CPU_STATES = ['lpm0', 'lpm1', 'lpm2', 'lpm3', 'lpm4', 'active', 'off'] as const;
export type CpuState = (typeof CPU_STATES)[number];

/** Hears a network's events in order of time. An observer changes no result. */
export interface NetworkObserver {
  /** A line of serial output, cut and cleaned as Cooja does it. */
  serialLine?(timeUs: number, moteId: number, text: string): void;
  /**
   * A frame starts on the air. `psdu` runs from the frame control field to the checksum, and is valid only during
   * the call. It is shorter than `declaredLength` if the frame was cut short.
   */
  frame?(timeUs: number, moteId: number, psdu: Uint8Array, declaredLength: number, channel: number): void;
  /** A mote's LEDs have changed. Bit 0 of `lit` is the red one, then green and blue. */
  leds?(timeUs: number, moteId: number, lit: number): void;
  /** A radio's state has changed. It starts as `off`. */
  radio?(timeUs: number, moteId: number, state: RadioState): void;
  /** A CPU's state has changed. It is `off` until the mote boots. Hearing these slows a run. */
  cpu?(timeUs: number, moteId: number, state: CpuState): void;
  /** The levels of a port's eight pins, at first and after each change. P1 is port 1. Hearing these slows a run. */
  pins?(timeUs: number, moteId: number, port: number, levels: number): void;
  /** Something is done to a mote from outside. */
  action?(timeUs: number, moteId: number, action: MoteAction): void;
  /** A mistake that hardware tolerates. A mote reports each one once. */
  warning?(diagnosis: Diagnosis): void;
}
