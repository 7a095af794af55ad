import path from 'node:path';
import { expect, it } from 'vitest';
import { planRuns, scenarioOf } from '../../../harness/study/jobs.js';
import { describeArm, readStudy } from '../../../harness/study/read.js';
import { selectFrom, type Selection } from '../../../harness/study/selection.js';
import { Store } from '../../../harness/study/store.js';
import { studyFolder } from './studies.js';

const axes = { of: ['mrhof', 'of0', 'alabamo'], size: { 3: { motes: 3 }, 4: { motes: 4 }, 'big, 9': { motes: 9 } } };
const select = (selection: Selection) =>
  selectFrom(readStudy(path.join(studyFolder({ axes, seeds: [7, 5, 9] }), 's.yaml'), false), selection);
const armsOf = (selection: Selection) => select(selection).arms.map(describeArm);

it('takes the first seeds', () => {
  expect(select({ seeds: '2' }).seeds).toEqual([7, 5]);
  expect(select({}).seeds).toEqual([7, 5, 9]);
});

it("keeps the chosen values and the baseline, in the file's order", () => {
  expect(armsOf({ only: ['Size=4, 3', 'of=ALABAMO'] })).toEqual([
    'of=mrhof, size=3',
    'of=mrhof, size=4',
    'of=alabamo, size=3',
    'of=alabamo, size=4',
  ]);
  expect(armsOf({ only: ['of=mrhof', 'size=big, 9', 'size=3'] })).toEqual([
    'of=mrhof, size=3',
    'of=mrhof, size=big, 9',
  ]);
});

it('changes the baseline, and then need not keep the old one', () => {
  const selection = { baseline: 'of=of0', only: ['of=alabamo', 'size=3'] };
  expect(select(selection).baseline).toEqual({ of: 'of0' });
  expect(armsOf(selection)).toEqual(['of=of0, size=3', 'of=alabamo, size=3']);
});

it('gives every run the duration, even where an axis has one', async () => {
  const folder = studyFolder({ axes: { duration: ['1h', '2h'] }, seeds: 1 });
  const study = selectFrom(readStudy(path.join(folder, 's.yaml'), false), { duration: '90s' });
  const store = new Store(folder);
  const scenarios = await Promise.all((await planRuns(study, store)).map(({ job }) => scenarioOf(store, job)));
  expect(scenarios.map(({ durationUs }) => durationUs)).toEqual([90e6, 90e6]);
});

it.each([
  [{ duration: 'long' }, /--duration: /],
  [{ seeds: '4' }, /--seeds: .*from 1 to the study's 3/],
  [{ seeds: '0' }, /--seeds: .*from 1 to/],
  [{ only: ['of0'] }, /--only: expected AXIS=VALUE/],
  [{ only: ['motes=3'] }, /--only: there is no axis .*the axes are of, size/],
  [{ only: ['of=of0,of1'] }, /--only: .of1. is not on the axis of, whose values are mrhof, of0, alabamo/],
  [{ baseline: 'of=of0,mrhof' }, /--baseline: expected one value/],
])('refuses %j', (selection, message) => {
  expect(() => select(selection)).toThrow(message);
});
