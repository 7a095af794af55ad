import { Counter, Wide } from './state.js';

/** The steps that one of the engine's counters has taken by a cycle, since its formula's base. */
function stepsAt(wide: Float64Array, at: number, cycles: number): number {
  const elapsed = (cycles - wide[at + Counter.Base]) * wide[at + Counter.Rate] + wide[at + Counter.Phase];
  return Math.floor(elapsed / wide[at + Counter.Divisor]);
}

export function countAt(wide: Float64Array, counter: number, cycles: number): number {
  const at = Wide.Counters + counter * Counter.Fields;
  const steps = wide[at + Counter.Start] + stepsAt(wide, at, cycles);
  const period = wide[at + Counter.Period];
  const position = steps - Math.floor(steps / period) * period;
  return position > wide[at + Counter.Top] ? period - position : position;
}

/** The first cycle after `cycles` at which a count that runs through all 16 bits has changed to `value`. */
export function nextReaches(wide: Float64Array, counter: number, value: number, cycles: number): number {
  const at = Wide.Counters + counter * Counter.Fields;
  const steps = stepsAt(wide, at, cycles);
  const ahead = ((value - (wide[at + Counter.Start] + steps) - 1) & 0xffff) + 1;
  const distance = (steps + ahead) * wide[at + Counter.Divisor] - wide[at + Counter.Phase];
  return wide[at + Counter.Base] + Math.ceil(distance / wide[at + Counter.Rate]);
}
