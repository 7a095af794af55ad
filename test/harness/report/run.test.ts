import { execa } from 'execa';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { loadScenario, runScenario, type Scenario } from '../../../harness/index.js';
import { packagePath } from '../../../harness/package-root.js';
import { formatCommand } from '../../../harness/report/command-line.js';
import { BEACON_IMAGE, motewright } from '../../support/command.js';
import { hexProgram, STOP_WATCHDOG } from '../../support/image-files.js';
import { scratchFolder } from '../../support/scratch.js';
import { readReport } from './reader.js';

const sha256 = (file: string) => createHash('sha256').update(readFileSync(file)).digest('hex');
const network = () =>
  loadScenario(undefined, { motes: 12, durationUs: 100e6, settings: { period: '8s', start: '8s' } });

async function reportOf(scenario: Scenario, options = {}) {
  const out = scratchFolder();
  const summary = await runScenario(scenario, { out, report: true, ...options });
  return { summary, report: readReport(out) };
}

it("shows the summary's figures, and changes none", async () => {
  const { summary, report } = await reportOf(await network());
  expect(summary).toEqual(await runScenario(await network()));
  expect((await reportOf(await network())).report.source).toBe(report.source);
  const { motes, network: whole } = summary;
  expect(report.texts('dd')).toEqual([
    `${whole.deliveryPercent.toFixed(2)}%${whole.delivered} of ${whole.sent} packets`,
    `${(whole.delayUs.mean / 1e3).toFixed(1)} ms95% within ${(whole.delayUs.p95 / 1e3).toFixed(1)} ms`,
    `${whole.radioOnPercent.mean.toFixed(2)}%highest ${whole.radioOnPercent.max.toFixed(2)}%`,
    `${whole.energyMj.mean.toFixed(1)} mJhighest ${whole.energyMj.max.toFixed(1)} mJ`,
    `${whole.firstBatteryDeathDays.toFixed(1)} daysat best, with 2500 mAh`,
    `12 of 12${Math.max(...motes.map(({ hops }) => hops))} hops deep`,
  ]);

  const second = motes.filter(({ hops }) => hops === 2);
  const total = (of) => second.reduce((sum, mote) => sum + of(mote), 0);
  expect(second.length).toBeGreaterThan(1);
  expect(report.rows('network')[2]).toMatchObject({
    Hops: '2',
    Motes: String(second.length),
    'Mean energy (mJ)': (total((mote) => mote.energyMj) / second.length).toFixed(1),
    'Mean delay (ms)': (
      total((mote) => mote.meanDelayUs * mote.delivered) /
      total((mote) => mote.delivered) /
      1e3
    ).toFixed(1),
  });

  // Each mote's stack of bars is as high as its duty cycle.
  const heights = new Map<string, number>();
  for (const bar of report.figure('Duty cycle by mote').querySelectorAll('rect')) {
    const [, id] = /^Mote (\d+)/.exec(bar.textContent)!;
    heights.set(id, (heights.get(id) ?? 0) + Number(bar.getAttribute('height')));
  }
  const [, ...others] = motes;
  const pxPerPercent = heights.get('2')! / others[0].radioOnPercent;
  for (const { id, radioOnPercent } of others)
    expect(heights.get(`${id}`)! / pxPerPercent).toBeCloseTo(radioOnPercent, 2);
  expect(report.texts('[aria-label=arrow] path')).toHaveLength(11);
});

it('finds the tree of firmware that it knows nothing about, and drops a mote that loses power', async () => {
  const events = [{ atUs: 99e6, moteId: 12, action: { kind: 'power', on: false } } as const];
  const scenario = { ...(await network()), events };
  const [{ image }] = scenario.motes;
  const symbols = Object.create(image.symbols);
  symbols.find = (name: string) => (name === 'net_status' ? undefined : image.symbols.find(name));
  const foreign = { ...image, symbols };
  const { summary, report } = await reportOf({
    ...scenario,
    motes: scenario.motes.map((mote) => ({ ...mote, image: foreign })),
  });
  expect(summary.network.roots).toEqual([]);

  const { motes } = await runScenario(scenario);
  expect(motes[11].parent).toBeNull();
  expect(report.rows('motes').map(({ Parent, Hops }) => [Parent, Hops])).toEqual(
    motes.map(({ parent, hops }) => [`${parent ?? '–'}`, `${hops ?? '–'}`]),
  );
  expect(report.texts('#network .note')[0]).toContain('worked out from frames');
  expect(report.texts('#delivery-and-delay figure')).toEqual([]);
});

it('gives a command that writes the same bytes again, whatever the engine and the folder', async () => {
  const yaml = `version: 1\nmoteTypes: { rpl: { of: of0 } }\nmotes: [{ count: 3 }]\ntopology: { layout: random }\n`;
  const cwd = scratchFolder({ 'my net.yaml': yaml });
  const flags = ['--engine=ts', '--out', 'first', '--duration', '9s', '--report', '--set', 'period=2s'];
  expect(await motewright(['run', 'my net.yaml', ...flags], cwd)).toMatchObject({ exitCode: 0, stderr: '' });
  const report = readReport(cwd, 'first');
  expect(report.texts('pre')).toEqual([
    "motewright run 'my net.yaml' --duration 9s --set period=2s --seed 123456 --report --out out",
  ]);
  expect(report.rows('to-reproduce-it').map((row) => row['SHA-256'])).toEqual([
    sha256(path.join(cwd, 'my net.yaml')),
    sha256(packagePath('firmware/images/of0.sky')),
  ]);
  await motewright(report.args(), cwd);
  expect(readReport(cwd, 'out').source).toBe(report.source);

  await motewright(['run', '--duration', '1s', '--out', 'out'], cwd);
  expect(existsSync(path.join(cwd, 'out/report.html'))).toBe(false);
});

it('quotes words so that a shell gives them back', async () => {
  const words = ['run', "it's", '$(id)', '`id`', '*', '~', '', 'a;b', '--', '-é'];
  const { stdout } = await execa('sh', ['-c', `motewright() { printf '%s\\n' "$@"; }; ${formatCommand(words)}`]);
  expect(stdout.split('\n')).toEqual(words.toSpliced(-2, 0, '--report', '--out', 'out'));
});

it('says that a run was stopped, and how to run as far', async () => {
  const stop = new AbortController();
  const options = { report: { command: ['run'] }, signal: stop.signal, onProgress: () => stop.abort() };
  const { summary, report } = await reportOf(await network(), options);
  expect(report.texts('.alert')).toEqual(['It was stopped before the 100 s that were asked for.']);
  expect(report.texts('pre')[0]).toContain(`--duration ${summary.simulatedUs}us`);
  expect(report.source).not.toMatch(/NaN|undefined|Infinity|null/);
});

it('names a fault', async () => {
  const folder = scratchFolder({ 'a.hex': hexProgram(...STOP_WATCHDOG, 0x0000) });
  const { report } = await reportOf(await loadScenario(path.join(folder, 'a.hex')));
  expect(report.texts('.alert')).toEqual([expect.stringMatching(/firmware fault.*mote 1 at .* s, 0x4006/)]);
});

it('stays small for a large network with no tree', async () => {
  const { report } = await reportOf(await loadScenario(BEACON_IMAGE, { motes: 400, durationUs: 50e3 }));
  expect(report.texts('#network circle')).toHaveLength(400);
  expect(report.rows('motes')).toHaveLength(200);
  expect(report.texts('figcaption')).toEqual(['Positions at the end', 'Duty cycle by mote', 'Energy by mote']);
  expect(report.source.length).toBeLessThan(300e3);
});

it('writes no id over another', async () => {
  const scenario = await loadScenario(BEACON_IMAGE, { motes: 3, durationUs: 50e3 });
  const [first, second, third] = scenario.motes;
  const { report } = await reportOf({ ...scenario, motes: [first, { ...second, position: first.position }, third] });
  expect(report.texts('#network [aria-label=text] text')).toEqual(['2', '3']);
});

it('needs a folder', async () => {
  const cwd = scratchFolder();
  const { exitCode, stderr } = await motewright(['run', '--report'], cwd);
  expect([exitCode, stderr]).toEqual([2, 'motewright: error: a report needs a folder to go in: add --out DIR\n']);
  expect(readdirSync(cwd)).toEqual([]);
});
