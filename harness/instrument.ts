import type { NetworkObserver } from './network/observer.js';
import type { RunSummary } from './observe/summary.js';
import type { Controls } from './simulation.js';

/** Something that follows one run from outside, and changes no result. */
export interface Instrument {
  readonly observers?: readonly NetworkObserver[];
  /** The motes exist, and none has run. */
  start?(controls: Controls): void | Promise<void>;
  /** Called several times a second, with every mote stopped at the same time. */
  flush?(): void;
  /** The run waits for it. It comes after `flush`, and also when the network has paused in the middle of a step. */
  afterStep?(): Promise<void>;
  /** Ends the run early, as a signal does. */
  readonly endsRun?: boolean;
  /** The run is over. summary.json is written after this. */
  finish?(summary: RunSummary): void | Promise<void>;
  /** Always called, also after an error. */
  close?(): void | Promise<void>;
}
