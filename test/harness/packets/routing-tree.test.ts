import { expect, it } from 'vitest';
import { loadScenario, type LoadOptions, startSimulation } from '../../../harness/index.js';
import { RoutingTree } from '../../../harness/packets/routing-tree.js';

async function watched(options: LoadOptions) {
  const tree = new RoutingTree();
  const simulation = await startSimulation(await loadScenario(undefined, options), { observers: [tree] });
  return {
    tree,
    simulation,
    fromFrames: () =>
      [...tree.motes()].map(([id, { parent, hops }]) => ({ id, parent, hops })).sort((a, b) => a.id - b.id),
    fromMemory: () => simulation.summary().motes.map(({ id, parent, hops }) => ({ id, parent, hops })),
  };
}

it.each([
  ['mrhof', { mac: 'contikimac' }],
  ['of0', { mac: 'always-on', payload: 200, min_hop_rank_increase: 128 }],
])('finds in the frames of %s the tree that the motes hold in memory', async (of, settings) => {
  const { simulation, fromFrames, fromMemory } = await watched({
    of,
    motes: 16,
    settings: { ...settings, period: '20s' },
  });
  simulation.runUntil(150e6);
  expect(Math.max(...fromMemory().map(({ hops }) => hops ?? NaN))).toBeGreaterThan(1);
  expect(fromFrames()).toEqual(fromMemory());
});

it('sees a mote leave the tree and come back', async () => {
  const { tree, simulation, fromFrames, fromMemory } = await watched({
    motes: 4,
    settings: { period: '5s', start: '5s' },
  });
  simulation.runUntil(40e6);
  expect(tree.motes().get(4)?.hops).toBeGreaterThan(0);
  simulation.act(4, { kind: 'move', position: { x: 5000, y: 0, z: 0 } });
  simulation.runUntil(160e6);
  expect(tree.motes().get(4)).toMatchObject({ parent: null, hops: null, rank: null });
  const [{ x, y }] = simulation.summary().motes;
  simulation.act(4, { kind: 'move', position: { x, y, z: 1 } });
  simulation.runUntil(300e6);
  expect(tree.motes().get(4)?.hops).toBeGreaterThan(0);
  expect(fromFrames()).toEqual(fromMemory());
});
