import { describe, expect, it } from 'vitest';
import { bootLate, diamond, fan, forwardedBy, moteOf, runWith } from './runs.js';

describe('alabamo, where the parent sends 120 packets an interval and the other relay none', () => {
  const scenario = {
    motes: diamond({ period: '250ms', start: '30s' }, {}, { period: '10s', start: '10s' }),
    events: bootLate(3),
    settings: { dio_doublings: 2 },
    duration: '100s',
  };
  const parentWith = async (settings: object) =>
    moteOf(await runWith('alabamo', scenario, { workload_interval: '30s', ...settings }), 4).parent;
  const measured = { probe_period: '10s' };
  // An unmeasured link has an ETX of 2: the path metrics are 768 and 1024, a ratio of 75.
  const unmeasured = { probe_period: 0 };

  it('moves to the lighter of two equal paths, which MRHOF does not', async () => {
    expect(await parentWith(measured)).toBe(3);
    expect(moteOf(await runWith('mrhof', scenario, measured), 4).parent).toBe(2);
  });

  it('stays if the offset brings the workload ratio above MaxWorkload', async () => {
    expect(await parentWith({ ...measured, workload_offset: 400 })).toBe(2);
  });

  it('takes a worse path only if the ETX ratio is above MaxETX', async () => {
    expect(await parentWith({ ...unmeasured, max_etx_ratio: 74 })).toBe(3);
    expect(await parentWith({ ...unmeasured, max_etx_ratio: 75 })).toBe(2);
  });

  it('as printed, never leaves for a path outside the hysteresis', async () => {
    expect(await parentWith({ ...unmeasured, max_etx_ratio: 74, comparison: 'printed' })).toBe(2);
  });
});

it('alabamo settles on one of three parents that beat each other in a cycle', async () => {
  // 2, 3 and 4 are a chain, and send 95, 70 and 50 packets an interval: 2 beats 3 and 3 beats 4 as nearer, and 4 beats 2.
  const chain = ['800ms', '1s', '400ms'].map((period, hop) => ({ position: [40 + 40 * hop, 0], settings: { period } }));
  const motes = [{ position: [0, 0] }, ...chain, { position: [80, 10], settings: { role: 'leaf' } }];
  const scenario = { motes, settings: { start: '15s', probe_period: '10s', dio_doublings: 1 }, duration: '2m' };
  const rule = { workload_interval: '20s', workload_offset: 1, max_workload_ratio: 62, max_etx_ratio: 0 };
  const result = await runWith('alabamo', scenario, rule);
  expect(result.lines.filter(({ seconds, text }) => seconds > 70 && text.startsWith('#parent'))).toEqual([]);
  expect(moteOf(result, 5).parent).toBe(4);
});

it('lb-rpl sends bursts over ContikiMAC, though it chooses a parent for each packet', async () => {
  const motes = [{ position: [0, 0] }, { position: [40, 0] }, { position: [80, 0], settings: { period: '70ms' } }];
  const settings = { mac: 'contikimac', start: '20s', packets: 200 };
  const { network } = await runWith('lb-rpl', { motes, settings, duration: '40s' });
  // One packet for each of the relay's wake-ups, with a full queue at the end, would be 120.
  expect(network.delivered).toBeGreaterThan(180);
});

describe('lb-rpl, where a child of its own loads one of three relays', () => {
  const motes = [
    ...fan([{}, {}, {}], { period: '2s', packets: 100, start: '80s' }),
    { position: [35, 70], settings: { period: '500ms', start: '15s' } },
  ];
  const scenario = { motes, settings: { balancing_period: '1m', longest_delay: '30s' }, duration: '290s' };

  it('shares packets between the other two, whose DIOs come first', async () => {
    const [three, four] = forwardedBy(await runWith('lb-rpl', scenario), 3, 4);
    expect(three + four).toBe(100);
    expect(Math.abs(three - four)).toBeLessThan(30);
  });

  it('uses the loaded relay too if DIOs are not delayed', async () => {
    const [three, four] = forwardedBy(await runWith('lb-rpl', scenario, { t0: 0 }), 3, 4);
    expect(three + four).toBeLessThan(90);
  });

  it.each([1, 2, 3])('uses k = %i parents in a period', async (k) => {
    const single = { motes: fan([{}, {}, {}], { period: '500ms', packets: 60, start: '30s' }), duration: '65s' };
    expect(forwardedBy(await runWith('lb-rpl', single, { k }), 2, 3, 4).filter(Boolean)).toHaveLength(k);
  });
});

it('imbalanced-tree splits six children evenly between two relays, given a choice of nominees', async () => {
  const motes = diamond({}, {}, ...Array(6).fill({}));
  const scenario = { motes, events: bootLate(3), settings: { balancing_period: '40s' }, duration: '4m' };
  const subtrees = async (nominees: number) => {
    const result = await runWith('imbalanced-tree', scenario, { nominees });
    return [2, 3].map((id) => moteOf(result, id).subtreeSize);
  };
  expect(await subtrees(3)).toEqual([4, 4]);
  expect(await subtrees(1)).toEqual([7, 1]);
});

describe('treeb, with six motes between two roots of which one starts late', () => {
  const between = Array.from({ length: 6 }, (_, index) => ({ position: [40, 4 * index] }));
  const roots = [{ position: [0, 0] }, { position: [80, 0], settings: { role: 'root' } }];
  const sizes = async (of: string, events: object[], settings = {}) => {
    const result = await runWith(of, { motes: [...roots, ...between], events, duration: '8m' }, settings);
    return [1, 2].map((id) => moteOf(result, id).subtreeSize! - 1);
  };

  it('evens out the DODAGs, which MRHOF does not', async () => {
    expect(await sizes('treeb', bootLate(2), { review_period: '2m', count_period: '2s' })).toEqual([3, 3]);
    expect(await sizes('mrhof', bootLate(2))).toEqual([6, 0]);
  });
});

describe('qu-rpl, where the parent cannot empty its queue', () => {
  const scenario = {
    motes: diamond({ period: '30ms', start: '50s', payload: 60 }, {}, { period: '10s', start: '10s' }),
    events: bootLate(3),
    settings: { mac: 'contikimac', root_radio: 'sleeping', dio_doublings: 1, probe_period: '10s' },
    duration: '2m',
  };
  const parentWith = async (settings: object) => moteOf(await runWith('qu-rpl', scenario, settings), 4).parent;

  it('leaves it for its queue', async () => {
    expect(await parentWith({ switch_chance: 100, stability_bound: 512, queue_weight: 2048 })).toBe(3);
    expect(await parentWith({ switch_chance: 100, stability_bound: 512, queue_weight: 0 })).toBe(2);
  });

  it('leaves it only by chance', async () => {
    const settings = { stability_bound: 512, queue_weight: 2048, congestion_threshold: 0 };
    expect(await parentWith({ ...settings, switch_chance: 0 })).toBe(2);
  });
});
