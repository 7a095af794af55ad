import type { FirmwareImage, Segment } from '../../emulator/image/image.js';
import type { Shortcuts } from '../../emulator/shortcuts.js';
import type { Timing } from '../../emulator/timing.js';
import type { MediumSetup } from './media/models.js';

/** Metres. */
export interface Position {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface MoteSetup {
  readonly id: number;
  readonly board: 'sky' | 'z1';
  readonly image: FirmwareImage;
  readonly position: Position;
  /** Written over the image, on this mote alone. */
  readonly patches?: readonly Segment[];
  /** Whether the id is also written to the external flash, as Cooja's SkyFlash interface does. Default true. */
  readonly idInFlash?: boolean;
  /** The rate of the microcontroller's clocks, as a factor. Default 1. */
  readonly clockDeviation?: number;
}

export interface NetworkSetup {
  /** A signed 64-bit integer, as java.util.Random takes. */
  readonly seed: bigint;
  /** Each mote boots at a random time below this. */
  readonly maxBootDelayUs: number;
  readonly medium: MediumSetup;
  /** In the order in which they draw their boot delays. */
  readonly motes: readonly MoteSetup[];
  /** Cooja's by default. */
  readonly timing?: Timing;
  /** Whether a warning ends the run as a fault does. */
  readonly strict?: boolean;
  /** All by default. */
  readonly shortcuts?: Shortcuts;
}
