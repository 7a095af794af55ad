import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../../harness/package-root.js';
import { motewright } from '../../support/command.js';
import { hexProgram, STOP_WATCHDOG } from '../../support/image-files.js';
import { read, rowsOf, study, studyFolder } from '../study/studies.js';
import { readReport } from './reader.js';

it("holds a study's plots, figures and failures, and a command that gives it again", async () => {
  const axes = { firmware: { MRHOF: { of: 'mrhof' }, OF0: { of: 'of0' }, Broken: { image: 'a.hex' } } };
  const scenario = {
    duration: '3m',
    moteTypes: { rpl: { of: 'mrhof' } },
    motes: [{ count: 4 }],
    topology: { layout: 'random' },
  };
  const folder = studyFolder(
    { scenario, axes, seeds: 2, measures: ['radioOnMax'] },
    { 'a.hex': hexProgram(...STOP_WATCHDOG, 0x0000) },
  );
  expect((await study(folder, 'first', ['--report', '--jobs', '1'])).exitCode).toBe(1);
  const report = readReport(folder, 'first');
  expect(report.texts('main > p').slice(0, 2)).toEqual([
    '3 arms, each run on 2 seeds, with 4 motes for 3 min. The baseline is firmware=MRHOF.',
    '2 of the runs failed, and the statistics leave them out.',
  ]);
  const unnumbered = (svg: string) => svg.replace(/marker-\d+/g, '');
  expect(unnumbered(report.source)).toContain(unnumbered(read(folder, 'first/plots/radioOnMax.svg')));

  const expected = rowsOf(read(folder, 'first/summary.csv')).filter(({ measure }) => measure === 'radioOnMax');
  const shown = report.rows('maximum-radio-on-time');
  expect(shown.map(({ Runs }) => Runs)).toEqual(['2', '2', '0']);
  expect(parseFloat(shown[1].Mean)).toBeCloseTo(Number(expected[1].mean), 2);
  expect(report.rows('failed-runs')).toMatchObject([
    { Arm: 'firmware=Broken', Seed: '1', Cause: expect.stringMatching(/^mote \d at/) },
    { Seed: '2' },
  ]);
  expect(report.rows('to-reproduce-it')[2]).toMatchObject({
    Input: 'Image of rpl, for firmware OF0',
    'SHA-256': createHash('sha256')
      .update(readFileSync(packagePath('firmware/images/of0.sky')))
      .digest('hex'),
  });

  await motewright(report.args(), folder);
  expect(readReport(folder, 'out').source).toBe(report.source);
  await study(folder, 'out');
  expect(existsSync(path.join(folder, 'out/report.html'))).toBe(false);
});
