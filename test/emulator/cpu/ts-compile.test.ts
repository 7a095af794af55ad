import { afterEach, expect, it, vi } from 'vitest';
import { Dice } from '../../support/dice.js';
import { TS_ENGINE } from '../../support/engines.js';
import { Rig, type RigOptions } from '../../support/rig.js';
import { NO_SHORTCUTS } from '../../support/shortcuts.js';
import { snapshotOf } from '../../support/snapshot.js';
import { loopProgram } from '../loop-programs.js';

afterEach(() => vi.unstubAllGlobals());

it('runs the TypeScript engine on a host that forbids making code', () => {
  const image = loopProgram(new Dice(1));
  const run = (options: RigOptions) => snapshotOf(new Rig(image, { engine: TS_ENGINE, ...options }).runUs(15_000));
  const expected = run({ shortcuts: NO_SHORTCUTS });
  let refusals = 0;
  const construct = () => {
    refusals++;
    throw new EvalError('forbidden');
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  expect(run({})).toEqual(expected);
  expect(refusals).toBeGreaterThan(5);
});
