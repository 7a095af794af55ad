import type { SensorName } from '../../emulator/boards/board.js';
import type { Timing } from '../../emulator/timing.js';
import type { Place } from '../errors.js';
import type { MoteSetup, NetworkSetup, Position } from '../network/setup.js';

export const SENSOR_NAMES = [
  'light',
  'solar',
  'temperature',
  'humidity',
  'accelerationX',
  'accelerationY',
  'accelerationZ',
] as const satisfies SensorName[];

/** Something done to a mote from outside. */
export type MoteAction =
  | { readonly kind: 'serial'; readonly bytes: Uint8Array }
  | { readonly kind: 'button'; readonly pressed: boolean }
  | { readonly kind: 'move'; readonly position: Position }
  | { readonly kind: 'power'; readonly on: boolean }
  /** Cuts or restores the link to another mote, both ways. */
  | { readonly kind: 'link'; readonly peerId: number; readonly up: boolean }
  /** Changes some of the bytes of a variable, by its name in the image. */
  | { readonly kind: 'write'; readonly variable: string; readonly offset: number; readonly bytes: Uint8Array }
  | { readonly kind: 'sensor'; readonly name: SensorName; readonly value: number };

export interface TimedEvent {
  readonly atUs: number;
  readonly moteId: number;
  readonly action: MoteAction;
}

export interface ScenarioMote extends MoteSetup {
  readonly typeName: string;
}

/** Moves that start again every `periodUs`, unless that is 0. */
export interface Mobility {
  readonly events: readonly TimedEvent[];
  readonly periodUs: number;
}

export interface SerialSocket {
  readonly moteId: number;
  readonly port: number;
}

/** One of Cooja's test scripts, ready for the sandbox. */
export interface TestScript {
  readonly code: string;
  /** Of its first line. */
  readonly place: Place;
  readonly lineCount: number;
  readonly timeoutLine?: number;
  readonly timeoutUs: number;
  readonly actsOnMotes: boolean;
  readonly addsMotes: boolean;
}

/** A mote type as a script sees it. It has a template only if a script can add motes. */
export interface ScriptMoteType {
  readonly identifier: string;
  readonly description: string;
  readonly template?: ScenarioMote;
}

/** All that decides a run's result, checked, with images loaded and every mote placed. */
export interface Scenario extends NetworkSetup {
  readonly motes: readonly ScenarioMote[];
  readonly timing: Timing;
  readonly durationUs: number;
  readonly batteryMah: number;
  /** In order of time, and in the file's order where times are equal. */
  readonly events: readonly TimedEvent[];
  readonly mobility?: readonly Mobility[];
  /** From --event. Where times are equal they follow the events and the moves, as a test's actions do. */
  readonly addedEvents?: readonly TimedEvent[];
  readonly scripts?: readonly TestScript[];
  /** Only where there are scripts. */
  readonly moteTypes?: readonly ScriptMoteType[];
  readonly serialSockets?: readonly SerialSocket[];
  /** The capture that a .csc file's radio logger asks for. */
  readonly captureFile?: string;
}
