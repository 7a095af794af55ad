import type { Engine } from './engine.js';
import type { Program } from './program.js';
import { BlockCache } from './ts/block-cache.js';
import { WholeCheckpoint } from './ts/checkpoint.js';
import { Runner } from './ts/runner.js';

/** Until V8 has optimised it, a block is slower than the interpreter, so only the hottest code repays one. */
const RUNS_UNTIL_HOT = 30_000;

export function createTypeScriptEngine(runsUntilHot: number): Engine {
  const caches = new WeakMap<Program, BlockCache>();
  return {
    name: 'ts',
    attach(state, program) {
      const cache = caches.get(program) ?? new BlockCache(program, runsUntilHot);
      caches.set(program, cache);
      const runner = new Runner(state, program, cache);
      return () => runner.run();
    },
    checkpoint: (...parts) => new WholeCheckpoint(...parts),
  };
}

export const typeScriptEngine = createTypeScriptEngine(RUNS_UNTIL_HOT);
