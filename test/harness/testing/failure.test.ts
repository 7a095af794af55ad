import { readFileSync } from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished } from 'vitest';
import { startNetwork, withNetwork } from '../../../harness/testing/index.js';
import { COMMAND } from '../../support/command.js';
import { ECHO_HEX } from '../../support/echo-firmware.js';
import { hexProgram, STOP_WATCHDOG } from '../../support/image-files.js';
import { scratchFolder } from '../../support/scratch.js';
import { BEACONS, bootedBeacons, fileWith, messageOf, NUMBER } from './networks.js';

/** Makes it the working folder, as a user's project is. */
function enterProject(files: Record<string, string>): string {
  const before = process.cwd();
  process.chdir(scratchFolder(files));
  onTestFinished(() => process.chdir(before));
  return process.cwd();
}

/** Pastes a report's last line into a shell. */
async function replay(report: string) {
  const command = report
    .split('\n')
    .at(-1)
    .trim()
    .replace(/^npx motewright/, '"$0" "$1"');
  const { exitCode, stderr } = await execa('sh', ['-c', `${command} --out out`, process.execPath, COMMAND], {
    reject: false,
  });
  const read = (name: string) => readFileSync(path.join('out', name), 'utf8');
  expect(exitCode, stderr).toBeLessThan(2);
  return { exitCode, serial: read('serial.log'), summary: JSON.parse(read('summary.json')) };
}

const serialOf = (network) =>
  network
    .lines()
    .map(({ timeUs, moteId, text }) => `${timeUs}\t${moteId}\t${text}\n`)
    .join('');

it('shows the cause, the seed, the last lines and a command', async () => {
  const { far } = await bootedBeacons({ seed: 77 });
  expect(messageOf(() => far.runUntilLine(/heard/, { within: '2s' })).split('\n')).toEqual([
    'mote 9 printed no line that matches /heard/ within 2 s',
    '',
    'Seed 77, at 2.3 s of simulated time.',
    'Last serial lines:',
    ...Array(3).fill(expect.stringMatching(/^ +0\.\d{6} s {2}mote (\d) {2}Beacon on mote \1$/)),
    'To replay it:',
    expect.stringMatching(/^ {2}npx motewright run \S+s\.yaml --seed 77 --duration 2\.3s$/),
  ]);
});

it('replays every kind of action to the same lines and figures', async () => {
  enterProject({ "it's mine.yaml": BEACONS });
  const network = await startNetwork("it's mine.yaml", { seed: -3, timing: 'datasheet', settings: { period: '2s' } });
  const [sender, near, far] = network.motes;
  sender.setSensor('light', 1e-7);
  near.runUntilLine('heard');
  sender.writeVariable('outgoing', 700, NUMBER);
  far.moveTo(-10.5, 1);
  network.runUntilFrame({ moteId: 1 });
  network.cutLink(1, 2);
  near.clickButton();
  near.writeLine(`"'$(touch x)\`: #{é}`);
  far.runUntilLine(/heard 70\d/);
  sender.reboot();
  network.restoreLink(1, 2);
  network.runFor('3s');
  const { serial, summary } = await replay(network.report());
  expect(serial).toBe(serialOf(network));
  expect(summary.motes).toEqual(network.summary().motes);
});

it('puts the actions of a long test in a file', async () => {
  enterProject({ 'echo.hex': ECHO_HEX });
  const network = await startNetwork('echo.hex');
  const [mote] = network.motes;
  mote.runUntilLine('up');
  for (let count = 0; count < 100; count++) {
    mote.writeLine(`\\ "'$HOME' ${count}`);
    mote.runUntilLine(`' ${count}`);
  }
  expect(network.report()).toMatch(/--events motewright-replays\/\w+\.yaml$/);
  expect((await replay(network.report())).serial).toBe(serialOf(network));
});

it('fails at a fault, which the command comes to as well', async () => {
  enterProject({ 'bad.hex': hexProgram(...STOP_WATCHDOG, 0x0000) });
  const network = await startNetwork('bad.hex');
  const message = messageOf(() => network.runFor('5s'));
  expect(message).toMatch(/^firmware fault: mote 1 at [\d.]+ s.*0x4006/);
  expect(() => network.runFor('1s')).toThrow('firmware fault');
  const { exitCode, summary } = await replay(message);
  expect([exitCode, summary.fault]).toEqual([1, network.summary().fault]);
});

it('shows a warning in its report, and fails at it only if strict', async () => {
  // mov #1, &0x3a00, which is unmapped; then LPM4
  const file = fileWith('stray.hex', hexProgram(...STOP_WATCHDOG, 0x4392, 0x3a00, 0xd032, 0x00f0));
  const [lenient, strict] = [await startNetwork(file), await startNetwork(file, { strict: true })];
  lenient.runFor('2s');
  expect(lenient.report()).toMatch(/\nWarnings:\n.*0x3a00/i);
  expect(() => strict.runFor('2s')).toThrow(/^firmware fault: .*0x3a00[^]* --strict$/i);
});

it("adds the report once to a runner's own failure, and keeps its diff", async () => {
  const file = fileWith('s.yaml', BEACONS);
  const failureOf = (body) => withNetwork(file, { seed: 8 }, body).catch((error) => error);
  const unequal = await failureOf(async (network) => expect(network.runFor('1s').length).toBe(4));
  expect(unequal).toMatchObject({ actual: 3, expected: 4, stack: expect.stringContaining('To replay it') });
  expect(unequal.message).toMatch(/^expected 3 to be 4.*\n\nSeed 8, at 1 s/);
  const timedOut = await failureOf((network) => network.runUntilLine('x', { within: '1ms' }));
  expect(timedOut.message.match(/Seed 8/g)).toHaveLength(1);
  expect(await withNetwork(file, (network) => network.motes.length)).toBe(3);
});
