import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import type { RunSummary } from '../../../harness/index.js';
import { motewright } from '../../support/command.js';
import { cscFile, ECHO_TYPE, IMAGES, scriptPlugin } from '../../support/csc-file.js';
import { Dice } from '../../support/dice.js';
import { hexProgram, STOP_WATCHDOG } from '../../support/image-files.js';
import { describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';
import { NO_FILTER, serve, type Served } from './served.js';

const LOSSY = `
version: 1
duration: 40s
seed: 5
medium: { model: udgm, rxSuccess: 0.8 }
settings: { period: 5s, start: 5s }
moteTypes: { rpl: { of: mrhof } }
motes: [{ count: 6 }]
topology: { layout: grid, spacing: 35 }
events: [{ at: 20s, mote: 6, power: off }, { at: 22s, mote: 6, power: on }, { at: 25s, mote: 5, move: [40, 30] }]
`;

async function runHeadless(args: readonly string[], cwd: string) {
  const { exitCode, stderr } = await motewright(['run', ...args, '--out', 'out', '--pcap'], cwd);
  expect(exitCode, stderr).toBe(0);
  return JSON.parse(readFileSync(path.join(cwd, 'out/summary.json'), 'utf8')) as RunSummary;
}

async function expectSameFiles({ download }: Served, cwd: string) {
  for (const name of ['serial.log', 'radio.pcap', 'powertracker.txt']) {
    const expected = readFileSync(path.join(cwd, 'out', name), 'latin1');
    expect(expected.length).toBeGreaterThan(100);
    expect((await download(name)).toString('latin1') === expected, name).toBe(true);
  }
}

const lookEverywhere = ({ call, download }: Served) =>
  Promise.all([
    call('network', { wantsEnergy: true }),
    call('power', { moteId: 2 }),
    call('timeline', { moteIds: [1, 2, 3], spanUs: 1e6, columns: 500 }),
    call('frames', { filter: { ...NO_FILTER, text: 'rank' }, from: 'end', count: 20 }),
    download('powertracker.txt'),
  ]);

it('gives the bytes and figures of a headless run, however it is watched, and so does its record', async () => {
  const cwd = scratchFolder({ 'net.yaml': LOSSY });
  const summary = await runHeadless(['net.yaml', '--record', 'run.mwr'], cwd);
  const ui = await serve(['net.yaml'], cwd);
  const dice = new Dice(1);
  for (let turn = 0; turn < 25; turn++) {
    await ui.call('step', { by: dice.pick(['frame', dice.magnitude(1e6), dice.magnitude(1e6)] as const) });
    await lookEverywhere(ui);
    await ui.call('pause');
  }
  await ui.call('limitSpeed', { factor: 100 });
  await ui.call('run');
  while ((await ui.call('status')).isRunning) await lookEverywhere(ui);
  expect(await ui.call('status')).toMatchObject({ nowUs: 40e6, isOver: false, notice: { isError: false } });

  async function expectSameRun() {
    await expectSameFiles(ui, cwd);
    expect((await ui.call('power')).rows).toMatchObject(
      summary.motes.map((mote) => ({
        id: mote.id,
        onPercent: expect.closeTo(mote.radioOnPercent, 3),
        txPercent: expect.closeTo(mote.radioTxPercent, 3),
        rxPercent: expect.closeTo(mote.radioRxPercent, 3),
        energyMj: expect.closeTo(mote.energyMj, 2),
      })),
    );
    expect((await ui.motes())[4]).toMatchObject({ x: 40, y: 30 });
  }
  await expectSameRun();
  const [, , liveTimeline] = await lookEverywhere(ui);

  await ui.call('open', { file: 'run.mwr' });
  expect(await ui.stopped()).toMatchObject({ isRecord: true, isOver: true, nowUs: 40e6 });
  await expectSameRun();
  expect((await lookEverywhere(ui))[2]).toEqual(liveTimeline);
  await expect(ui.call('remove', { id: 1 })).rejects.toThrow('a record cannot be changed');
  expect(await ui.runTo('21s')).toMatchObject({ nowUs: 21e6, isOver: false });
  expect((await ui.motes()).map(({ isOn }) => isOn)).toEqual([true, true, true, true, true, false]);

  const whole = readFileSync(path.join(cwd, 'run.mwr'));
  writeFileSync(path.join(cwd, 'cut.mwr'), whole.subarray(0, -20));
  await ui.call('open', { file: 'cut.mwr' });
  expect((await ui.stopped()).notice).toEqual({ text: expect.stringContaining('cut short'), isError: true });
});

it('saves what was edited, as files that run as the page does after a restart', async () => {
  const cwd = scratchFolder({ ...IMAGES, 'net.yaml': LOSSY, 'taken.yaml': '# mine' });
  const ui = await serve(['net.yaml', '--set', 'period=4s'], cwd);
  await ui.runTo('3s');
  await ui.call('move', { id: 2, x: 20, y: -5 });
  expect(await ui.call('add', { x: 10, y: 20 })).toEqual({ id: 7 });
  await ui.call('remove', { id: 6 });
  const target = (id: number) => ({ id, withItsType: false });
  await ui.call('setFirmware', { firmware: { kind: 'algorithm', name: 'of0' }, mac: 'always-on', target: target(3) });
  await ui.call('setFirmware', { firmware: { kind: 'image', name: 'beacon.sky' }, target: target(4) });
  expect(await ui.runTo('24s')).toMatchObject({ nowUs: 24e6, runNumber: 1, hasUnsavedEdits: true });
  expect(await ui.motes()).toMatchObject([
    { id: 1, isRoot: true },
    { id: 2, x: 20, y: -5, parent: 1 },
    { id: 3, type: 'of0', onPercent: expect.toSatisfy((percent) => percent > 90) },
    { id: 4, type: 'beacon.sky' },
    { id: 5 },
    { id: 7, type: 'rpl', parent: 1 },
  ]);

  await ui.call('restart', { seed: '77' });
  await ui.runTo('30s');
  expect(await ui.call('save', { file: 'taken.yaml', replace: false })).toEqual({
    written: [],
    inTheWay: ['taken.yaml'],
  });
  expect(readFileSync(path.join(cwd, 'taken.yaml'), 'utf8')).toBe('# mine');
  await expect(ui.call('save', { file: 'net.txt', replace: true })).rejects.toThrow('must end in .yaml or .csc');
  for (const file of ['taken.yaml', 'sub/new.csc']) {
    expect((await ui.call('save', { file, replace: true })).written).toContain(file);
    expect(await ui.call('status')).toMatchObject({ title: file, hasUnsavedEdits: false });
    await runHeadless([file, '--duration', '30s'], cwd);
    await expectSameFiles(ui, cwd);
  }
});

it('steps, keeps to a speed limit, and tells why it has stopped', async () => {
  const script = 'TIMEOUT(5000); YIELD(); log.log("heard " + msg + "\\n"); log.testFailed();';
  const cwd = scratchFolder({
    ...IMAGES,
    'plain.csc': cscFile(),
    'tested.csc': cscFile({ type: ECHO_TYPE, plugins: scriptPlugin(script) }),
    'faulty.hex': hexProgram(...STOP_WATCHDOG, 0x0000),
    'broken.yaml': 'version: 1\nmotes: 3',
  });
  const ui = await serve(['plain.csc'], cwd);
  await ui.call('step', { by: 'line' });
  const { nowUs, durationUs } = await ui.stopped();
  expect(durationUs).toBeUndefined();
  expect(nowUs - (await ui.lines())[0].timeUs).toBeLessThanOrEqual(1000);
  await ui.call('step', { by: 1234 });
  expect((await ui.stopped()).nowUs).toBe(nowUs + 1234);
  await expect(ui.call('runTo', { time: '1us' })).rejects.toThrow('that time has passed');

  const startMs = performance.now();
  await ui.call('limitSpeed', { factor: 0.01 });
  await ui.call('run');
  while ((await ui.call('status')).nowUs < nowUs + 3234);
  await ui.call('pause');
  const passedUs = (await ui.call('status')).nowUs - nowUs - 1234;
  expect(passedUs).toBeLessThanOrEqual(10 * (performance.now() - startMs));

  await expect(ui.call('open', { file: 'broken.yaml' })).rejects.toThrow('broken.yaml:');
  await expect(ui.call('restart', { seed: 'x' })).rejects.toThrow('"x" is not a seed');
  expect(await ui.runTo('2s')).toMatchObject({ title: 'plain.csc', runNumber: 1, nowUs: 2e6 });

  await ui.call('open', { file: 'tested.csc' });
  expect(await ui.runTo('1m')).toMatchObject({
    isOver: true,
    notice: { text: 'The test script has ended: TEST FAILED', isError: true },
  });
  expect(await ui.lines()).toContainEqual(expect.objectContaining({ origin: 'script', text: 'heard up' }));

  await ui.call('open', { file: 'faulty.hex' });
  expect((await ui.runTo('1m')).notice?.text).toMatch(/^Mote 1 stopped the network: .*illegal/i);
});

describeWithTools(['clang-19', 'ld.lld-19'], 'with a compiler', () => {
  it("shows the compiler's words for an algorithm that does not build, and goes on", async () => {
    const cwd = scratchFolder({ ...IMAGES, 'mine.c': 'const int objective_function = undeclared_name;\n' });
    const ui = await serve(['echo.sky'], cwd);
    const firmware = { kind: 'own algorithm', name: 'mine.c' } as const;
    expect((await ui.call('choices')).firmware).toContainEqual(firmware);
    await expect(ui.call('setFirmware', { firmware })).rejects.toThrow(/mine\.c:1:.*undeclared_name/);
    expect(await ui.runTo('2s')).toMatchObject({ runNumber: 1, hasUnsavedEdits: false });
    expect(await ui.lines()).toMatchObject([{ text: 'up' }]);
  });
});
