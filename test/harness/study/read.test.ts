import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../../harness/package-root.js';
import { planRuns, scenarioOf } from '../../../harness/study/jobs.js';
import { readStudy } from '../../../harness/study/read.js';
import { estimate, pairedDifference } from '../../../harness/study/statistics.js';
import { Store } from '../../../harness/study/store.js';
import { scratchFolder } from '../../support/scratch.js';
import { SCENARIO, studyFolder, studyText } from './studies.js';

const plan = async (folder: string, isQuick = false) =>
  planRuns(readStudy(path.join(folder, 's.yaml'), isQuick), new Store(folder));
const keysOf = async (folder: string) => (await plan(folder)).map(({ job }) => job.key);

it('sweeps settings and the medium, and gives every arm the same topology for a seed', async () => {
  const folder = studyFolder({ axes: { period: ['5s', '9s'], 'medium.rxSuccess': [1, 0.5] }, seeds: 2 });
  const scenarios = await Promise.all((await plan(folder)).map(({ job }) => scenarioOf(new Store(folder), job)));
  const distinct = (values: unknown[]) => new Set(values.map((value) => JSON.stringify(value))).size;
  expect(distinct(scenarios.map(({ motes }) => motes.map(({ position }) => position)))).toBe(2);
  expect(distinct(scenarios.map(({ motes, medium }) => [motes[1].patches, medium]))).toBe(8);
});

it('has the same runs from a scenario file, and as Windows saves it', async () => {
  const keys = await keysOf(studyFolder());
  expect(new Set(keys).size).toBe(6);
  const scenario = { 'in/net.yaml': JSON.stringify({ ...SCENARIO, version: 1 }) };
  expect(await keysOf(studyFolder({ scenario: 'in\\net.yaml' }, scenario))).toEqual(keys);
  const windows = Buffer.from(`\ufeff${studyText().replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await keysOf(scratchFolder({ 's.yaml': windows }))).toEqual(keys);
});

it.each([
  [{ seed: 3 }, /s.yaml:\d+:\d+: seed: unknown key/],
  [{ seeds: [1, 1] }, /seeds: a seed is given twice/],
  [{ axes: { of: ['mrhof', 'alabama'] } }, /with of=alabama: there is no objective function "alabama"/],
  [{ axes: { perod: ['1s'] } }, /with perod=1s: there is no setting "perod"/],
  [{ axes: { retries: [99] } }, /retries must be a whole number from 0 to 31/],
  [{ axes: { 'medium.rxSuccess': [2] } }, /s.yaml: the scenario with medium.rxSuccess=2: medium.rxSuccess: /],
  [{ axes: { arm: { a: { off: 'of0' } } } }, /axes.arm.a.off: unknown key/],
  [{ axes: { arm: { a: { image: { rlp: 'a.sky' } } } } }, /no mote has the type "rlp"/],
  [{ axes: { image: ['none.sky'] } }, /none.sky: cannot be read/],
  [{ axes: { seed: [1] } }, /already have a column of this name/],
  [{ axes: { of: [] } }, /at least one value/],
  [{ baseline: { of: 'rpl' } }, /"rpl" is not on this axis, whose values are mrhof, of0/],
  [{ seeds: 60000 }, /120000 runs, and the limit is 100000/],
])('refuses %j', async (changes, message) => {
  await expect(plan(studyFolder(changes))).rejects.toThrow(message);
});

it('refuses --quick without its section', async () => {
  await expect(plan(studyFolder(), true)).rejects.toThrow(/needs a "quick" section/);
});

it.each(readdirSync(packagePath('examples/studies')))('loads every arm of %s, whole and quick', async (name) => {
  const store = new Store(scratchFolder());
  const count = async (isQuick: boolean) =>
    (await planRuns(readStudy(packagePath(`examples/studies/${name}`), isQuick), store)).length;
  expect(await count(true)).toBeLessThan(await count(false));
});

it("gives Student's interval, and pairs only the seeds that both arms have", () => {
  // The standard error is 1, and t(0.975, 4) is 2.7764.
  const { low, high } = estimate(
    [8, 8, null, 9, 12, 12].map((value) => value && 10 + (value - 9.8) / Math.sqrt(0.84)),
    95,
  );
  expect(low).toBeCloseTo(10 - 2.7764, 4);
  expect(high).toBeCloseTo(10 + 2.7764, 4);
  expect(estimate([3], 95)).toEqual({ count: 1, mean: 3, low: null, high: null });
  const paired = pairedDifference([12, 32, null, 7], [10, 30, 500, null], 95);
  expect(paired).toEqual({ count: 2, mean: 2, low: 2, high: 2, percent: 10 });
});

it('blames the folder, not an arm, for an image that cannot be stored', async () => {
  await expect(plan(studyFolder({}, { images: 'in the way' }))).rejects.toThrow(/images.\w+: cannot be written/);
});
