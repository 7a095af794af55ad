// What it calls and sets is exposed.
import type { Keeper } from './root.js';

export function use(keeper: Keeper): unknown {
  keeper.factor = 2;
  keeper.keep('a', keeper.litter(1));
  return keeper.recall('a');
}
