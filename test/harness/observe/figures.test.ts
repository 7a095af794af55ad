import { describe, expect, it } from 'vitest';
import type { MoteUsage, RadioTimes } from '../../../harness/network/usage.js';
import { formatCsv } from '../../../harness/observe/csv.js';
import { moteFigures } from '../../../harness/observe/mote-figures.js';
import { formatPowerTracker } from '../../../harness/observe/power-tracker.js';
import { WarningTally } from '../../../harness/observe/warnings.js';
import type { ScenarioMote } from '../../../harness/scenario/scenario.js';

const NO_TIME: RadioTimes = { monitoredUs: 0, onUs: 0, txUs: 0, rxUs: 0, interferedUs: 0 };

describe('PowerTracker', () => {
  const format = (...motes: Partial<RadioTimes>[]) =>
    formatPowerTracker(motes.map((times, index) => ({ id: index + 1, board: 'sky', times: { ...NO_TIME, ...times } })));

  it("prints Cooja's lines, with NaN for a mote whose radio has had no event", () => {
    expect(format({ monitoredUs: 1000, onUs: 500, txUs: 25, rxUs: 1, interferedUs: 0 }, {}).split('\n')).toEqual([
      ...['AVG ON 500 us 50.00 %', 'AVG TX 25 us 2.50 %', 'AVG RX 1 us 0.10 %', 'AVG INT 0 us 0.00 %'],
      ...['Sky_1 MONITORED 1000 us', 'Sky_1 ON 500 us 50.00 %', 'Sky_1 TX 25 us 2.50 %', 'Sky_1 RX 1 us 0.10 %'],
      ...['Sky_1 INT 0 us 0.00 %', 'Sky_2 MONITORED 0 us', 'Sky_2 ON 0 us NaN %', 'Sky_2 TX 0 us NaN %'],
      ...['Sky_2 RX 0 us NaN %', 'Sky_2 INT 0 us NaN %', ''],
    ]);
  });

  it('rounds as Java does', () => {
    expect(format({ monitoredUs: 100_000, onUs: 1005 })).toContain('AVG ON 1005 us 1.01 %');
    expect(format({ monitoredUs: 1e12, onUs: 1 })).toContain('AVG ON 1 us 0.00 %');
  });

  it('sums past 2^53 exactly', () => {
    const mote = { monitoredUs: 2 ** 52 + 1, onUs: 2 ** 52 + 1 };
    expect(format(mote, mote, mote)).toContain('AVG ON 13510798882111491 us 100.00 %');
  });
});

describe('energy', () => {
  const MOTE = { id: 1, typeName: 't', board: 'sky', position: { x: 0, y: 0, z: 0 } } as ScenarioMote;
  const UNPOWERED: MoteUsage = {
    ...{ radio: NO_TIME, powerTracker: NO_TIME, transmitterUsByLevel: [], radioIdleUs: 0, radioPowerDownUs: 0 },
    ...{ cpuActiveUs: 0, cpuActiveCycles: 0, cpuSleepUs: [0, 0, 0, 0, 0], framesSent: 0, resets: 0 },
    peakStackBytes: 0,
  };
  const oneSecond = (usage: Partial<MoteUsage>) =>
    moteFigures(MOTE, { ...UNPOWERED, cpuSleepUs: [0, 0, 0, 1e6, 0], ...usage }, 1e6, 2400);
  const radio = { ...NO_TIME, monitoredUs: 1e6, onUs: 1e6 };
  const atLevel = (level: number) => Array.from({ length: 32 }, (_, index) => (index === level ? 1e6 : 0));

  it.each([
    ['listening', { radio }, 18.8],
    ['sending at 0 dBm', { radio, transmitterUsByLevel: atLevel(31) }, 17.4],
    ['sending between two levels of the data sheet', { radio, transmitterUsByLevel: atLevel(5) }, 9.2],
    ['sending below the lowest', { radio, transmitterUsByLevel: atLevel(0) }, 8.5],
    ['idle', { radioIdleUs: 1e6 }, 0.426],
    ['powered down', { radioPowerDownUs: 1e6 }, 0.02],
    ['off', {}, 0.00002],
  ])('charges a radio that is %s', (_, usage, milliamps) => {
    expect(oneSecond(usage).radioEnergyMj).toBeCloseTo(3 * milliamps, 7);
  });

  it('charges the CPU by the cycle and by its sleep mode', () => {
    const figures = oneSecond({ cpuActiveUs: 5e5, cpuActiveCycles: 2e6, cpuSleepUs: [1e5, 0, 0, 4e5, 0] });
    expect(figures).toMatchObject({ cpuActivePercent: 50, cpuSleepUs: 5e5 });
    expect(figures.cpuEnergyMj).toBeCloseTo(3 * (0.5 * 2 + 0.1 * 0.075 + 0.4 * 0.0026), 7);
  });

  it('takes battery life from the current while the mote had power', () => {
    const halfPowered = oneSecond({ cpuSleepUs: [0, 0, 0, 5e5, 0], radio: { ...radio, onUs: 5e5 } });
    expect(halfPowered.radioOnPercent).toBe(50);
    expect(halfPowered.batteryLifeDays).toBeCloseTo(100 / 18.8026, 6);
    expect(oneSecond(UNPOWERED)).toMatchObject({ energyMj: 0, meanCurrentMa: null, batteryLifeDays: null });
  });
});

it('keeps text as text in a CSV file, and numbers as numbers', () => {
  const rows = [
    { x: -1.5, type: '=SUM(A1)', life: null },
    { x: 2, type: 'a,"b"\n', life: 3 },
  ];
  expect(formatCsv(rows)).toBe('x,type,life\n-1.5,\'=SUM(A1),\n2,"a,""b""\n",3\n');
});

it('folds the same warning from many motes into one, and keeps a bounded number', () => {
  const firsts: number[] = [];
  const tally = new WarningTally(({ moteId }) => firsts.push(moteId));
  for (const moteId of [5, 6, 7]) {
    for (let address = 0; address < 102; address++)
      tally.warning({ timeUs: 0, moteId, address, functionName: 'f', message: 'm' });
  }
  expect(firsts).toEqual(Array(100).fill(5));
  expect(tally.warnings[99]).toMatchObject({ moteId: 5, address: 99, count: 3 });
  expect(tally.omitted).toBe(6);
});
