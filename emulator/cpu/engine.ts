import type { Program } from './program.js';
import type { CpuState } from './state.js';

/**
 * Executes instructions until the budget is used, an access is logged, the CPU goes to sleep, a pending interrupt
 * is unmasked, SP leaves its window, an instruction has Flag.Stops, or one is not decoded yet. It knows nothing of any
 * peripheral and calls nothing.
 */
export type Execute = () => void;

export interface Engine {
  readonly name: 'native' | 'ts';
  /** Whether it acts on reflexes and comparators, with which it goes on past much of the above. */
  readonly hasReflexes: boolean;
  attach(state: CpuState, program: Program): Execute;
}
