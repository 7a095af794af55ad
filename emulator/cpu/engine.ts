import type { Program } from './program.js';
import type { CpuState } from './state.js';

/**
 * Executes instructions until the budget is used, an access is logged, the CPU goes to sleep, a pending interrupt
 * is unmasked, SP leaves its window, an instruction has Flag.Stops, or one is not decoded yet. With reflexes and
 * comparators it goes on past much of that. It knows nothing of any peripheral and calls nothing.
 */
export type Execute = () => void;

/** A copy of all that an engine can change, so that a run can be taken back. The engine's logs must be empty. */
export interface Checkpoint {
  /** Follow it with one `release`. */
  save(): void;
  restore(): void;
  release?(): void;
}

/** The rest of a mote, and its network, as an addon has them compiled. harness/network/bridge.ts makes them usable. */
export interface CompiledCode {
  /** Makes a heap, and gives the function that calls into it. */
  readonly instantiate: () => (handle: number, member: number, ...values: unknown[]) => unknown;
  readonly membersOf: (kind: number) => { readonly index: number; readonly name: string; readonly role: number }[];
}

export interface Engine {
  readonly name: 'native' | 'ts';
  readonly compiledCode?: CompiledCode;
  attach(state: CpuState, program: Program): Execute;
  /** For a state that is attached, and whose RAM lies between these. */
  checkpoint(state: CpuState, program: Program, ramStart: number, ramEnd: number): Checkpoint;
}
