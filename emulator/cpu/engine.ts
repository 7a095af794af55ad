import type { Program } from './program.js';
import type { CpuState } from './state.js';

/**
 * Executes instructions until the budget is used, an access is logged, the CPU goes to sleep, a pending interrupt
 * is unmasked, SP leaves its window, an instruction has Flag.Stops, or one is not decoded yet. With reflexes and
 * comparators it goes on past much of that. It knows nothing of any peripheral and calls nothing.
 */
export type Execute = () => void;

export interface Engine {
  readonly name: 'native' | 'ts';
  attach(state: CpuState, program: Program): Execute;
}
