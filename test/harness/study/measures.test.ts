import { expect, it } from 'vitest';
import { MEASURES } from '../../../harness/study/measures.js';
import { at, run } from '../../firmware/network.js';

it('measures the subtrees that hang from the root', async () => {
  // A branch of three motes and a branch of one.
  const motes = at([0, 0], [40, 0], [80, 0], [120, 0], [-40, 0]);
  const summary = await run({ motes, settings: { mac: 'always-on' }, duration: '1m' });
  const figures = (['heaviestSubtree', 'meanSubtree', 'maxHops', 'maxDegree'] as const).map((name) =>
    MEASURES[name].of(summary),
  );
  expect(figures).toEqual([3, 2, 3, 2]);
});
