import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../../harness/package-root.js';
import * as testing from '../../../harness/testing/index.js';
import { ECHO_HEX } from '../../support/echo-firmware.js';
import { describeEachEngine } from '../../support/engines.js';
import { elfFile, STOP_WATCHDOG, words } from '../../support/image-files.js';
import { BEACONS, bootedBeacons, fileWith, messageOf, NUMBER } from './networks.js';

const { startNetwork } = testing;

it('exports only what it means to keep', () => {
  expect(Object.keys(testing).sort()).toEqual(['startNetwork', 'withNetwork']);
});

describeEachEngine('a wait', ({ name: engine }) => {
  it('stops at a line, a frame or a condition', async () => {
    const { network, sender, near } = await bootedBeacons({ engine });
    sender.clickButton();
    const frame = network.runUntilFrame({ moteId: 1, destination: '0xffff' });
    expect(frame).toMatchObject({ channel: 26, source: '0x0001' });
    expect(Buffer.from(frame.bytes).toString('latin1')).toContain('motewright beacon');
    const line = near.runUntilLine(/heard (\d+) from (\d+)/);
    expect(line).toMatchObject({ moteId: 2, match: ['heard 1 from 1', '1', '1'] });
    expect(network.nowUs - line.timeUs).toBeGreaterThanOrEqual(0);
    expect(network.nowUs - line.timeUs).toBeLessThanOrEqual(64);
    network.runFor('300ms');
    near.clickButton();
    network.runUntil(() => sender.leds.green, { within: '1s' });
    expect(sender.leds).toEqual({ red: false, green: true, blue: true });
  });
});

describe('waits', () => {
  it('see what was printed during a click, but nothing twice and nothing from before runFor', async () => {
    const { network, sender } = await bootedBeacons();
    sender.clickButton('500ms');
    expect(sender.runUntilLine('sent', { within: '0s' }).text).toBe('sent 1');
    expect(() => sender.runUntilLine('sent', { within: '1s' })).toThrow(/the last was at 0\.3\d+ s, before this wait/);
    sender.pressButton();
    expect(network.runFor('1s').map(({ text }) => text)).toEqual(['sent 2', expect.stringContaining('heard 2')]);
    expect(() => network.runUntilLine('sent', { within: '1ms' })).toThrow('no mote printed a line that matches "sent"');
  });

  it('run out in simulated time', async () => {
    const { network } = await bootedBeacons();
    expect(() => network.runUntilFrame({ kind: 'UDP' }, { within: '2s' })).toThrow('was sent within 2 s');
    expect(network.nowUs).toBe(2.3e6);
    expect(() => network.runUntil(() => network.lines('never'), { within: '10ms' })).toThrow('did not come true');
    expect(network.nowUs).toBe(2.31e6);
  });

  it('keep no state in a global expression', async () => {
    const { network } = await bootedBeacons();
    expect(network.lines(/Beacon on/g)).toHaveLength(3);
  });
});

describe('a test', () => {
  it('writes to a serial port', async () => {
    const [mote] = (await startNetwork(pathToFileURL(fileWith('echo.hex', ECHO_HEX)))).motes;
    mote.runUntilLine('up');
    mote.writeSerial([65, 66]);
    mote.writeLine('c');
    expect(mote.runUntilLine('').text).toBe('ABc');
  });

  it('cuts and restores a link, and moves a mote', async () => {
    const { network, sender, far } = await bootedBeacons();
    const hearers = () => {
      sender.clickButton();
      return network.runFor('1s').flatMap(({ moteId, text }) => (text.startsWith('heard') ? moteId : []));
    };
    expect(hearers()).toEqual([2]);
    network.cutLink(2, 1);
    expect(hearers()).toEqual([]);
    far.moveTo(0, 20);
    expect(hearers()).toEqual([9]);
    network.restoreLink(1, 2);
    expect(hearers().sort()).toEqual([2, 9]);
  });

  it('reads and writes variables, which a reboot resets', async () => {
    const { network, sender, near } = await bootedBeacons();
    expect(network.mote(9).readVariable('node_id')).toBe(9);
    sender.writeVariable('outgoing', 41, NUMBER);
    sender.clickButton();
    near.runUntilLine('heard 42 from 1');
    expect(sender.readBytes('outgoing').slice(39)).toEqual(Uint8Array.of(42, 0));
    sender.reboot();
    sender.runUntilLine('Beacon on mote 1', { within: '1s' });
    expect(sender.readVariable('outgoing', NUMBER)).toBe(0);
  });

  it.each([
    ['int8', -128, [0x80]],
    ['int16', -2, [0xfe, 0xff]],
    ['uint32', 0xfedcba98, [0x98, 0xba, 0xdc, 0xfe]],
    ['int32', -0x7fffffff, [1, 0, 0, 0x80]],
    ['float', -1.5, [0, 0, 0xc0, 0xbf]],
  ])('keeps a %s as the MSP430 does', async (type, value, bytes) => {
    const image = elfFile(
      [
        { address: 0x4000, bytes: words(...STOP_WATCHDOG, 0xd032, 0x00f0), isCode: true },
        { address: 0xfffe, bytes: words(0x4000) },
      ],
      { symbols: [{ name: 'v', address: 0x1100, size: bytes.length, type: 'object' }] },
    );
    const network = await startNetwork(fileWith('v.sky', image));
    network.runFor('2s');
    const [mote] = network.motes;
    mote.writeVariable('v', value, type === 'float' ? { type } : {});
    expect([[...mote.readBytes('v')], mote.readVariable('v', { type })]).toEqual([bytes, value]);
  });

  it('takes the place of a script', async () => {
    const script = JSON.stringify(fileWith('test.js', 'log.testFailed();'));
    const network = await startNetwork(fileWith('s.yaml', `${BEACONS}script: ${script}\n`));
    expect(network.runFor('300ms')).toHaveLength(3);
    expect(network.report()).toContain('--no-script');
  });
});

describe('assertions', () => {
  it('bound the duty cycle since measuring began', async () => {
    const { network, sender } = await bootedBeacons();
    network.startMeasuring();
    sender.clickButton();
    network.runFor('1s');
    // A beacon is repeated for an eighth of a second.
    network.assertDutyCycle({ atLeast: 12, atMost: 15, motes: [1] });
    expect(messageOf(() => network.assertDutyCycle({ atMost: 5 }))).toMatch(
      /^the radio duty cycle since 0\.3 s is out of bounds on 1 of 3 motes\n {2}mote 1: 1[234]\.\d+%, above 5%\n/,
    );
    network.startMeasuring();
    network.runFor('1s');
    network.assertDutyCycle({ atMost: 1 });
  });

  it('bound the stack', async () => {
    const { network } = await bootedBeacons();
    const peak = Math.max(...network.summary().motes.map(({ peakStackBytes }) => peakStackBytes));
    network.assertStack({ atMost: peak });
    expect(() => network.assertStack({ atMost: peak - 1 })).toThrow(`${peak} bytes, above ${peak - 1} bytes`);
  });

  it('bound the delivery of any firmware, by its lines', async () => {
    const { network, sender, far } = await bootedBeacons();
    const lines = { sent: /^sent/, received: 'heard' };
    expect(() => network.assertDelivery({ atLeast: 0 })).toThrow('give the patterns');
    expect(() => network.assertDelivery({ atLeast: 0, ...lines })).toThrow('no packet was sent');
    sender.clickButton();
    far.clickButton();
    network.runFor('1s');
    network.assertDelivery({ atLeast: 50, ...lines });
    expect(() => network.assertDelivery({ atLeast: 51, ...lines })).toThrow('is 50%, below 51%: 1 of 2 packets');
  });

  it('bound the delivery of the RPL firmware', async () => {
    const settings = { mac: 'always-on', start: '20s', period: '5s' };
    const network = await startNetwork(packagePath('examples/rpl.yaml'), { motes: 2, settings });
    network.runFor('40s');
    network.assertDelivery({ atLeast: 100 });
    network.cutLink(1, 2);
    network.startMeasuring();
    network.runFor('90s');
    expect(() => network.assertDelivery({ atLeast: 1 })).toThrow('delivery since 40 s is 0%, below 1%');
  });
});

it('refuses a call that could not do what it says', async () => {
  const { network, sender } = await bootedBeacons();
  const cases = [
    [() => network.mote(3), 'no mote has the id 3'],
    [() => network.runFor(5), /unit/],
    [() => network.runFor('31d'), /30 days/],
    [() => network.runUntilLine('x', { timeout: '1s' }), 'there is no option "timeout"'],
    [() => network.runUntilLine('x', '1s'), 'expected options'],
    [() => network.runUntilLine(undefined), 'expected text or a regular expression'],
    [() => network.runUntilFrame({ kind: 'TCP?' }), 'there is no kind of frame'],
    [() => network.runUntil(async () => false), 'cannot be async'],
    [() => network.runUntil('5s'), 'use runFor'],
    [() => network.assertDutyCycle({ max: 2 }), 'there is no option "max"'],
    [() => network.assertDutyCycle({}), 'expected a number'],
    [() => network.assertStack({ atMost: NaN }), 'expected a number'],
    [() => network.assertStack({ atMost: 1, motes: [] }), 'nothing would be checked'],
    [() => network.cutLink(1, 1), 'both are 1'],
    [() => sender.readVariable('absent'), 'mote 1 has no variable "absent"'],
    [() => sender.readVariable('outgoing'), 'has 41 bytes: give the type'],
    [() => sender.readVariable('outgoing', { type: 'uint32', offset: 39 }), 'do not fit "outgoing"'],
    [() => sender.writeVariable('node_id', 65536), 'does not fit the type uint16'],
    [() => sender.writeSerial([256]), 'each from 0 to 255'],
    [() => sender.setSensor('smell', 1), /smell/],
    [() => sender.moveTo(NaN, 0), 'is not a position'],
  ];
  for (const [call, message] of cases) expect(call).toThrow(message);
  expect(network.report()).not.toContain('--event');

  const file = fileWith('s.yaml', BEACONS);
  await expect(startNetwork(file, { seeds: 1 })).rejects.toThrow('there is no option "seeds"');
  const unbooted = await startNetwork(file);
  expect(() => unbooted.mote(1).writeVariable('node_id', 1)).toThrow('has not booted');
  expect(() => unbooted.assertDutyCycle({ atMost: 1 })).toThrow('run the network first');
});
