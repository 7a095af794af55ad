import type { Comparators } from '../cpu/comparators.js';
import type { Reflexes } from '../cpu/reflex.js';
import type { Diagnostics } from '../diagnostics.js';
import type { Timeline } from '../time/timeline.js';
import type { Timing } from '../timing.js';
import type { BasicClock } from './basic-clock.js';
import type { Bus } from './bus.js';
import type { Interrupts } from './interrupts.js';

/** All that a peripheral sees of its chip. */
export interface PeripheralContext {
  readonly bus: Bus;
  readonly timeline: Timeline;
  readonly clocks: BasicClock;
  readonly interrupts: Interrupts;
  readonly reflexes: Reflexes;
  readonly comparators: Comparators;
  readonly diagnostics: Diagnostics;
  readonly timing: Timing;
  readonly cpu: CpuControl;
}

export interface CpuControl {
  /** MCLK's count at the end of the last instruction. */
  readonly cycles: number;
  /** The address of the next instruction. */
  readonly pc: number;
  /** Holds the CPU for some cycles. */
  stall(cycles: number): void;
  /** Restarts the chip (a PUC), and says why. */
  restart(cause: string): void;
}

/** SLAU049 2.1: power-on clears everything, while a restart leaves the timers and the ADC as they are. */
export type ResetKind = 'powerOn' | 'restart';

export interface Peripheral {
  reset(kind: ResetKind): void;
}
