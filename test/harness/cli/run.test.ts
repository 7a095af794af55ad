import { execa, execaSync } from 'execa';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { packagePath } from '../../../harness/package-root.js';
import { BEACON_IMAGE, COMMAND, motewright } from '../../support/command.js';
import { elfFile, hexProgram, SLEEPER_HEX, STOP_WATCHDOG, words } from '../../support/image-files.js';
import { describeUnlessMissing, describeWithTools } from '../../support/outside-tool.js';
import { scratchFolder } from '../../support/scratch.js';

const FILES = ['motes.csv', 'powertracker.txt', 'radio.pcap', 'serial.log', 'summary.json'];
const read = (...parts: string[]) => readFileSync(path.join(...parts), 'utf8');

it('runs the bundled example from any folder, and ends in a duty-cycle table', async () => {
  const cwd = scratchFolder();
  const { exitCode, stdout } = await motewright(['run', '--duration', '30s'], cwd);
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^\d+\t\d+\t/);
  expect(stdout).toMatch(/\nmote +radio on %.*\n( +\d+ +\d+\.\d\d .*\n){2,}mean .*\n$/);
  expect(readdirSync(cwd)).toEqual([]);
});

it('writes files that agree with each other and with the flags', async () => {
  const cwd = scratchFolder();
  const args = [BEACON_IMAGE, '--motes', '2', '--duration', '40s', '--seed', '-3', '--engine', 'ts', '--out', 'a/b'];
  expect(await motewright(['run', ...args, '--pcap'], cwd)).toMatchObject({ exitCode: 0, stderr: '' });
  const out = path.join(cwd, 'a/b');
  expect(readdirSync(out).sort()).toEqual(FILES);

  const summary = JSON.parse(read(out, 'summary.json'));
  expect(summary).toMatchObject({ version: 1, engine: 'ts', seed: -3, outcome: 'completed', simulatedUs: 40e6 });
  expect(read(out, 'serial.log')).toMatch(/^(\d+\t[12]\t.*\n)+$/);
  expect(read(out, 'serial.log')).toMatch(/\t2\theard 1 from 1 /);
  const rows = [Object.keys(summary.motes[0]), ...summary.motes.map(Object.values)];
  expect(read(out, 'motes.csv')).toBe(rows.map((row) => `${row.join()}\n`).join(''));
  const tracked = Number(/^Sky_2 ON \d+ us ([\d.]+) %$/m.exec(read(out, 'powertracker.txt'))![1]);
  expect(tracked).toBeGreaterThan(0.1);
  expect(summary.motes[1].radioOnPercent).toBeCloseTo(tracked, 1);
});

it('exits 1 on a firmware fault, names where it was, and writes its files', async () => {
  const sections = [
    { address: 0x4000, bytes: words(...STOP_WATCHDOG, 0x0000), isCode: true },
    { address: 0xfffe, bytes: words(0x4000) },
  ];
  const symbols = [{ name: 'broken\x1b[2J', address: 0x4000, size: 8, type: 'function' as const }];
  const cwd = scratchFolder({ 'bad.sky': elfFile(sections, { symbols }) });
  const { exitCode, stderr } = await motewright(['run', 'bad.sky', '--engine', 'ts', '--out', '.'], cwd);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(
    /^motewright: error: firmware fault: mote 1 at [\d.]+ s, address 0x4006 in broken\\x1b\[2J: .+\nTo replay it: .+\n$/,
  );
  expect(JSON.parse(read(cwd, 'summary.json'))).toMatchObject({
    outcome: 'fault',
    fault: { moteId: 1, address: 0x4006 },
  });
});

it('warns once of a mistake that many motes make, as text or as JSON', async () => {
  const writeToVacantMemory = [0x4392, 0x3a00];
  const cwd = scratchFolder({ 'a.hex': hexProgram(...STOP_WATCHDOG, ...writeToVacantMemory, 0xd032, 0x00f0) });
  const args = ['run', 'a.hex', '--motes', '3', '--duration', '2s', '--engine', 'ts', '--out', '.'];
  const { exitCode, stderr } = await motewright(args, cwd);
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/^motewright: warning: mote \d at [\d.]+ s, address 0x4006: .+\n$/);
  expect(JSON.parse(read(cwd, 'summary.json')).warnings).toMatchObject([{ address: 0x4006, count: 3 }]);
  const logged = await motewright(args, cwd, { MOTEWRIGHT_LOG: 'warn' });
  expect(JSON.parse(logged.stderr)).toMatchObject({ level: 40, address: 0x4006 });
});

it.each([
  [['run', 'absent.sky'], 'absent.sky: cannot be read: no such file'],
  [['run', 'broken.hex'], "broken.hex:2: the record's checksum"],
  [['run', 'open.yaml'], 'open.yaml:2:1: not valid YAML'],
  [['run', 'open.csc'], 'open.csc:1:9: not valid XML'],
  [['run', 'a.hex', '--duration', '10'], '--duration: "10" is not a time'],
  [['run', 'a.hex', '--motes', '0'], '--motes: a network has 1 to 10000 motes'],
  [['run', 'a.hex', '--seed', 'x'], '--seed: "x" is not a seed'],
  [['run', 'a.hex', '--engine', 'java'], 'native, ts'],
  [['run', 'a.hex', '--engine', 'native'], 'the native engine is not available'],
  [['run', 'a.hex', '--engine', 'ts', '--out', 'a.hex'], 'a.hex: cannot be written'],
  [['run', 'a.hex', '--mote', '2'], 'Did you mean --motes?'],
  [['run', 'a.hex', 'a.hex'], 'too many arguments'],
])('exits 2 for %j, with one line, and spares earlier outputs', async ([command, ...args], message) => {
  const cwd = scratchFolder({
    'a.hex': SLEEPER_HEX,
    'broken.hex': SLEEPER_HEX.replace('40C1', '40C2'),
    'open.yaml': 'motes: [\n',
    'open.csc': '<simconf>',
    'out/summary.json': 'earlier',
  });
  const result = await motewright([command, '--out', 'out', ...args], cwd, { MOTEWRIGHT_ADDON: 'absent.node' });
  expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringMatching(/^motewright: error: .*\n$/) });
  expect(result.stderr).toContain(message);
  expect(read(cwd, 'out/summary.json')).toBe('earlier');
});

it.each(['absent.node', 'a.hex'])('falls back to the TypeScript engine, once, if the addon is %s', async (addon) => {
  const cwd = scratchFolder({ 'a.hex': SLEEPER_HEX });
  const args = ['run', 'a.hex', '--motes', '3', '--out', '.'];
  const { exitCode, stderr } = await motewright(args, cwd, { MOTEWRIGHT_ADDON: addon });
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/^motewright: warning: using the slower TypeScript engine.*\n$/);
  expect(JSON.parse(read(cwd, 'summary.json')).engine).toBe('ts');
});

describe('stopping', () => {
  const ENDLESS = ['run', BEACON_IMAGE, '--motes', '4', '--duration', '30d'];

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)('leaves whole files after %s', async (signal, exitCode) => {
    const cwd = scratchFolder();
    const running = motewright([...ENDLESS, '--out', '.', '--pcap'], cwd);
    try {
      await vi.waitFor(() => expect(statSync(path.join(cwd, 'radio.pcap')).size).toBeGreaterThan(1000), 60_000);
    } finally {
      process.kill(running.pid!, signal);
    }
    expect((await running).exitCode).toBe(exitCode);
    expect(readdirSync(cwd).sort()).toEqual(FILES);
    expect(JSON.parse(read(cwd, 'summary.json')).outcome).toBe('interrupted');
    expect(read(cwd, 'serial.log')).toMatch(/\n$/);
    const capture = readFileSync(path.join(cwd, 'radio.pcap'));
    let end = 24;
    while (end < capture.length) end += 16 + capture.readUInt32LE(end + 8);
    expect(end).toBe(capture.length);
  });

  it('ends quietly when its reader does', async () => {
    const running = motewright(ENDLESS, scratchFolder());
    running.stdout.once('data', () => running.stdout.destroy());
    const { exitCode, stderr } = await running;
    expect(exitCode).toBe(0);
    expect(stderr).not.toMatch(/error/i);
  });
});

describeUnlessMissing(existsSync('/dev/full') ? [] : ['/dev/full'], 'the closing table', () => {
  const runInto = (redirection: string) => {
    const env = { NODE: process.execPath, COMMAND, IMAGE: BEACON_IMAGE };
    const line = `{ "$NODE" "$COMMAND" run "$IMAGE" --duration 1s --out .; echo $? >&2; } ${redirection}`;
    return execaSync('sh', ['-c', line], { cwd: scratchFolder(), env }).stderr;
  };

  it('is an error on a full disk', () => {
    expect(runInto('>/dev/full')).toMatch(/standard output cannot be written: no space left on device\n2$/);
  });

  it('is none if its reader has gone', () => {
    expect(runInto('| true')).toBe('0');
  });
});

describeWithTools(['script'], 'on a terminal', () => {
  it('shows progress in a long run, and stops at Ctrl-C', async () => {
    const env = { NODE: process.execPath, COMMAND, IMAGE: BEACON_IMAGE };
    const line = 'exec "$NODE" "$COMMAND" run "$IMAGE" --motes 4 --duration 30d --out .';
    const terminal = execa('script', ['-qec', line, '/dev/null'], {
      cwd: scratchFolder(),
      env,
      reject: false,
      timeout: 60_000,
    });
    terminal.stdout.on('data', (data) => String(data).includes('s to go') && terminal.stdin.write('\x03'));
    const { exitCode, stdout } = await terminal;
    expect(stdout).toMatch(/% {2}\d+ of 2592000 s simulated.*radio on %.*stopped at/s);
    expect(exitCode).toBe(130);
  });
});

const addonIfMissing = existsSync(packagePath('native/build/Release/motewright.node')) ? [] : ['the native addon'];
describeUnlessMissing(addonIfMissing, 'with the addon', () => {
  it('uses it by default, and writes the bytes that the TypeScript engine writes', async () => {
    const cwd = scratchFolder();
    const args = ['run', packagePath('examples/events.yaml'), '--pcap', '--out'];
    await Promise.all([motewright([...args, 'native'], cwd), motewright([...args, 'ts', '--engine', 'ts'], cwd)]);
    expect(JSON.parse(read(cwd, 'native/summary.json')).engine).toBe('native');
    for (const name of FILES) {
      const [native, ts] = ['native', 'ts'].map((engine) => readFileSync(path.join(cwd, engine, name), 'latin1'));
      expect(native.replace('"engine": "native"', '"engine": "ts"') === ts, name).toBe(true);
    }
  });
});

describeWithTools(['tshark'], "the bundled example's capture", () => {
  it('has every frame sent, in order, with a good checksum and nothing malformed', async () => {
    const cwd = scratchFolder();
    await motewright(['run', '--out', '.', '--pcap'], cwd);
    const fields = ['frame.time_delta', 'wpan.fcs_ok', '_ws.malformed'].map((name) => `-e${name}`);
    const frames = execaSync('tshark', ['-r', 'radio.pcap', '-Tfields', ...fields], { cwd, lines: true }).stdout;
    expect(frames.length).toBeGreaterThan(10);
    expect(frames.filter((frame) => !/^[\d.]+\t(1|True)\t$/.test(frame))).toEqual([]);
    // A frame still on the air at the end is counted, but not captured.
    const { motes } = JSON.parse(read(cwd, 'summary.json'));
    const sent = motes.reduce((sum: number, mote: { framesSent: number }) => sum + mote.framesSent, 0);
    expect(sent - frames.length).toBeGreaterThanOrEqual(0);
    expect(sent - frames.length).toBeLessThanOrEqual(motes.length);
  });
});
