import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { inspect } from '../../../harness/record/inspect.js';
import { parseKinds } from '../../../harness/record/options.js';
import { motewright } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { recorded, SCENARIO } from './recording.js';

const contents = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(path.join(folder, name), 'latin1')]));

it("makes a run's other outputs again", async () => {
  const folder = scratchFolder({ 's.yaml': SCENARIO });
  const outputs = ['--pcap', '--vcd', '--report', '--out'];
  await Promise.all([
    motewright(['run', 's.yaml', ...outputs, 'run'], folder),
    motewright(['run', 's.yaml', '--record'], folder),
  ]);
  expect(await motewright(['inspect', 'run.mwr', ...outputs, 'again'], folder)).toMatchObject({
    exitCode: 0,
    stderr: '',
  });
  const { 'report.html': report, ...files } = contents(path.join(folder, 'again'));
  expect(Object.keys(files)).toEqual([
    'motes.csv',
    'powertracker.txt',
    'radio.pcap',
    'run.vcd',
    'serial.log',
    'summary.json',
  ]);
  const originals = contents(path.join(folder, 'run'));
  expect(originals).toMatchObject(files);
  const findings = (page: string) => page.slice(page.indexOf('3 motes ran'), page.lastIndexOf('To reproduce it'));
  expect(findings(report)).toContain('<svg');
  expect(findings(report)).toBe(findings(originals['report.html']));
});

it('filters by mote, time and kind', async () => {
  const { folder, events } = await recorded();
  const printed = async (...flags: string[]) => (await motewright(['inspect', 'run.mwr', ...flags], folder)).stdout;
  const [text, json, info] = await Promise.all([
    printed('--mote', '2-9', '--kind', 'Actions', '--from', '800ms', '--to', '2s'),
    printed('--mote', '1', '--kind', 'frame,line', '--from', '1s', '--json'),
    printed('--info'),
    printed('--mote', '9', '--out', 'nine'),
  ]);
  expect(text).toBe('800000\t9\taction\tmove to (0, -30, 0)\n1500000\t2\taction\tserial "\\u0000È"\n');
  const wanted = events.filter(({ moteId, kind, timeUs }) => moteId === 1 && /frame|line/.test(kind) && timeUs >= 1e6);
  expect(wanted.length).toBeGreaterThan(10);
  expect(
    json
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(wanted.map((event) => ({ ...event, psdu: event.psdu && Buffer.from(event.psdu).toString('hex') })));
  expect(info).toContain('completed at 3 s of 3 s, seed -7');
  expect(info).toContain(`frame    ${events.filter(({ kind }) => kind === 'frame').length}\n`);
  const nine = contents(path.join(folder, 'nine'));
  expect(Object.keys(nine)).toEqual(['serial.log']);
  expect(nine['serial.log']).toMatch(/^\d+\t9\tBeacon on mote 9\n\d+\t9\theard 42 from 1 .*\n$/);
});

it('opens the record of a run that was killed', async () => {
  const folder = scratchFolder({ 's.yaml': SCENARIO });
  const run = motewright(['run', 's.yaml', '--duration', '30d', '--record', '--out', 'run'], folder);
  onTestFinished(() => void run.kill('SIGKILL'));
  const isLong = () => expect(statSync(path.join(folder, 'run/run.mwr')).size).toBeGreaterThan(500_000);
  await vi.waitFor(isLong, { timeout: 100_000 });
  run.kill('SIGKILL');
  await run;
  const { exitCode, stderr } = await motewright(['inspect', 'run/run.mwr', '--out', 'again'], folder);
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: expect.stringContaining('is cut short') });
  expect(existsSync(path.join(folder, 'again/summary.json'))).toBe(false);
  const [shorter, longer] = ['run', 'again']
    .map((out) => readFileSync(path.join(folder, out, 'serial.log'), 'utf8'))
    .sort();
  expect(shorter).toContain('heard 42 from 1');
  expect(longer.startsWith(shorter)).toBe(true);
});

it('refuses bad input, and replaces no file of another kind', async () => {
  const { folder, file } = await recorded({ recordKinds: ['line'], durationUs: 1000 });
  const out = path.join(folder, 'out');
  const cases = [
    [{ kinds: ['frame'] }, {}, 'frame events were not recorded, only line'],
    [{}, { out, pcap: true }, 'radio.pcap is made of frame events, which were not recorded'],
    [{}, { report: true }, 'a report needs a folder'],
    [{ moteIds: new Set([3]) }, {}, 'it has no mote with the id 3'],
    [{ fromUs: 2, toUs: 1 }, {}, '--to must be later than --from'],
  ];
  for (const [filter, options, message] of cases) await expect(inspect(file, filter, options)).rejects.toThrow(message);
  expect(() => parseKinds(['lime'])).toThrow('there is no kind of event "lime"');
  const { exitCode, stderr } = await motewright(['run', '--record', 's.yaml'], folder);
  expect([exitCode, stderr]).toEqual([
    2,
    expect.stringContaining('s.yaml: it is not a record, and so is not replaced'),
  ]);
  expect(readdirSync(folder)).toEqual(['run.mwr', 's.yaml']);
  expect(readFileSync(path.join(folder, 's.yaml'), 'utf8')).toBe(SCENARIO);
});
