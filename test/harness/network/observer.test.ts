import { describe, expect, it } from 'vitest';
import { NO_SHORTCUTS } from '../../../emulator/shortcuts.js';
import { loadScenario, startSimulation } from '../../../harness/index.js';
import { Network } from '../../../harness/network/network.js';
import { FASTEST_ENGINE } from '../../support/engines.js';

const DURATION_US = 12e6;

function hear(scenario, kinds) {
  const events = [];
  const observer = Object.fromEntries(
    kinds.map((kind) => [kind, (timeUs, id, ...rest) => events.push({ kind, timeUs, id, rest })]),
  );
  const network = new Network(scenario, FASTEST_ENGINE, [observer]);
  network.runUntil(DURATION_US);
  return { events, usage: scenario.motes.map(({ id }) => network.usage(id)) };
}

function timeIn(events, kind, id, state) {
  const own = events.filter((event) => event.kind === kind && event.id === id);
  return own.reduce(
    (sum, { timeUs, rest }, i) => sum + (rest[0] === state ? (own[i + 1]?.timeUs ?? DURATION_US) - timeUs : 0),
    0,
  );
}

describe('the finer events', async () => {
  const scenario = await loadScenario(undefined, { of: 'mrhof', motes: 3 });
  const plain = hear(scenario, ['serialLine']);
  const probed = hear(scenario, ['serialLine', 'radio', 'cpu', 'pins']);

  it('change no result', () => {
    expect(probed.usage).toEqual(plain.usage);
    expect(probed.events.filter(({ kind }) => kind === 'serialLine')).toEqual(plain.events);
  });

  it('are the same without shortcuts', () => {
    const slow = hear({ ...scenario, shortcuts: NO_SHORTCUTS }, ['serialLine', 'radio', 'cpu', 'pins']);
    for (const { id } of scenario.motes) {
      const own = ({ events }) => JSON.stringify(events.filter((event) => event.id === id));
      expect(own(slow) === own(probed), `mote ${id}`).toBe(true);
    }
  });

  it('add up to the meters', () => {
    const { radio, cpuActiveUs } = probed.usage[0];
    expect(radio.txUs).toBeGreaterThan(0);
    expect(timeIn(probed.events, 'radio', 1, 'transmitting')).toBe(radio.txUs);
    expect(timeIn(probed.events, 'cpu', 1, 'active') / cpuActiveUs).toBeCloseTo(1, 2);
  });
});

it('lets nothing across a link that is cut, until it is restored', async () => {
  const heardBy = new Set();
  const actions = [];
  const simulation = await startSimulation(await loadScenario(undefined, { of: 'mrhof', motes: 2 }), {
    observers: [
      {
        radio: (_, id, state) => (state === 'receiving' || state === 'interfered') && heardBy.add(id),
        action: (timeUs, id, { kind }) => actions.push([timeUs, id, kind]),
      },
    ],
  });
  simulation.act(1, { kind: 'link', peerId: 2, up: false });
  simulation.runUntil(30e6);
  expect([...heardBy]).toEqual([]);
  simulation.act(2, { kind: 'link', peerId: 1, up: true });
  simulation.runUntil(120e6);
  expect([...heardBy].sort()).toEqual([1, 2]);
  expect(actions).toEqual([
    [0, 1, 'link'],
    [30e6, 2, 'link'],
  ]);
});
