import { withNetwork } from 'motewright/testing';
import { expect, test } from 'vitest';

const SCENARIO = new URL('network.yaml', import.meta.url);

/** Runs `body` once every mote has a route to the root. */
const joined = (body, seed = 1) =>
  withNetwork(SCENARIO, { seed }, (network) => {
    const [root, ...others] = network.motes;
    network.runUntil(() => others.every((mote) => mote.lines(/#parent \d/).length > 0), { every: '100ms' });
    return body({ network, root, far: network.mote(4) });
  });

test('a press of the button reaches the root over two hops', () =>
  joined(({ network, root, far }) => {
    far.clickButton();
    network.runUntilFrame({ moteId: far.id, kind: 'UDP' }, { within: '1s' });
    root.runUntilLine('button report from 4', { within: '2s' });
    expect(far.readVariable('alarm_count')).toBe(1);
  }));

test('darkness raises one alarm, and lights the red LED', () =>
  joined(({ network, root, far }) => {
    far.setSensor('light', 20);
    const { match } = root.runUntilLine(/dark report from 4: (\d+) lux/, { within: '3s' });
    expect(Number(match[1])).toBeLessThan(30);
    expect(far.leds.red).toBe(true);
    network.runFor('30s');
    expect(root.lines('dark report')).toHaveLength(1);
  }));

test('the limit decides what is dark', () =>
  joined(({ root, far }) => {
    far.writeVariable('dark_below_lux', 1000);
    root.runUntilLine('dark report from 4', { within: '3s' });
  }));

test('a mote answers on its serial port', () =>
  joined(({ far }) => {
    far.writeLine('status');
    far.runUntilLine(/^light \d+ lux$/, { within: '1s' });
  }));

test('reports find another way when a link fails', () =>
  joined(({ network, root, far }) => {
    const { parent } = network.summary().motes.find(({ id }) => id === far.id);
    network.cutLink(far.id, parent);
    far.runUntilLine(`#parent ${parent === 2 ? 3 : 2}`, { within: '3m' });
    root.runUntilLine('report from 4');
  }));

test('a mote that is carried past the root and restarted joins it directly', () =>
  joined(({ far }) => {
    far.moveTo(-30, 0);
    far.reboot();
    far.runUntilLine('Alarm 4 ready', { within: '1s' });
    far.runUntilLine('#parent 1');
  }));

test.each([1, 2, 3])('the network keeps to its budgets on seed %i', (seed) =>
  joined(({ network }) => {
    network.startMeasuring();
    network.runFor('5m');
    network.assertDelivery({ atLeast: 99 });
    network.assertDutyCycle({ atMost: 2, motes: [2, 3, 4] });
    network.assertStack({ atMost: 512 });
  }, seed),
);
