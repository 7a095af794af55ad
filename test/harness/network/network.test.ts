import { describe, expect, it } from 'vitest';
import { JavaRandom } from '../../../harness/network/java-random.js';
import { Network } from '../../../harness/network/network.js';
import type { MoteSetup, NetworkSetup } from '../../../harness/network/setup.js';
import { assemble } from '../../support/assembler.js';
import { describeEachEngine, FASTEST_ENGINE } from '../../support/engines.js';
import { radioFirmware, REPORT, sleepUs } from '../../support/radio-firmware.js';
import { moteAt, PERFECT_UDGM, Recorder } from './play.js';
import { listener, sender } from './simple-firmware.js';

function start(motes: MoteSetup[], extra: Partial<NetworkSetup> = {}, engine = FASTEST_ENGINE) {
  const recorder = new Recorder();
  const network = new Network({ seed: 1n, maxBootDelayUs: 0, medium: PERFECT_UDGM, motes, ...extra }, engine, [
    recorder,
  ]);
  return { network, ...recorder };
}

const CHATTER = radioFirmware(`again: ${REPORT}\n${sleepUs(300)}\njmp again`);

describe('a network', () => {
  it("boots its motes after Cooja's delays, and reports their lines in order of time", () => {
    const ids = [7, 2, 5];
    const greeter = radioFirmware(REPORT);
    const together = start(ids.map((id) => moteAt(id, greeter, 0)));
    const apart = start(
      ids.map((id) => moteAt(id, greeter, 0)),
      { seed: 123_456n, maxBootDelayUs: 1e6 },
    );
    for (const { network } of [together, apart]) network.runUntil(2e6);
    expect(together.lines.map(({ id }) => id)).toEqual(ids);
    const random = new JavaRandom(123_456n);
    const expected = together.lines.map((line) => ({ ...line, timeUs: line.timeUs + random.nextInt(1e6) }));
    expect(apart.lines).toEqual(expected.sort((a, b) => a.timeUs - b.timeUs));
  });

  it("goes on tapping an id's serial port when another mote takes the id", () => {
    const mote = moteAt(1, CHATTER, 0);
    const { network } = start([mote]);
    const bytes: number[] = [];
    network.tapSerial(1, (byte) => bytes.push(byte));
    network.remove(1);
    network.add(mote);
    network.runUntil(20_000);
    expect(bytes).toContain(0x0a);
  });

  it('passes input to the mote that it is for', () => {
    const echo = radioFirmware(
      'mov.b #0x80, &P2IES\nclr.b &P2IFG\nmov.b #0x80, &P2IE\nbis.b #URXIE1, &IE2\nbis #LPM0, sr',
      `.vector USART1RX_VECTOR, typed\ntyped: mov.b &U1RXBUF, &U1TXBUF\nreti
      .vector PORT2_VECTOR, pressed\npressed: clr.b &P2IFG\nmov.b #10, &U1TXBUF\nreti`,
    );
    const { network, lines } = start([moteAt(1, echo, 0), moteAt(2, echo, 0)]);
    network.runUntil(1000);
    network.writeSerial(2, Buffer.from('hello'));
    network.runUntil(5000);
    network.setButton(2, true);
    network.runUntil(6000);
    expect(lines).toMatchObject([{ id: 2, text: 'hello' }]);
    expect(Math.abs(lines[0].timeUs - 5010)).toBeLessThan(10);
  });

  it('tells an observer of the LEDs', () => {
    const blinker = radioFirmware(`mov.b #0x60, &P5OUT\nmov.b #0x70, &P5DIR\n${sleepUs(1000)}\nbis.b #0x10, &P5OUT`);
    const seen: number[][] = [];
    const leds = (...event: number[]) => seen.push(event);
    const setup = { seed: 1n, maxBootDelayUs: 0, medium: PERFECT_UDGM, motes: [moteAt(3, blinker, 0)] };
    new Network(setup, FASTEST_ENGINE, [{ leds }]).runUntil(10_000);
    expect(seen.map(([, id, lit]) => ({ id, lit }))).toEqual([1, 0].map((lit) => ({ id: 3, lit })));
    expect(Math.abs(seen[1][0] - seen[0][0] - 1000)).toBeLessThan(60);
  });

  it('refuses an id that is taken, and one that is unknown', () => {
    expect(() => start([moteAt(4, CHATTER, 0), moteAt(4, CHATTER, 1)])).toThrow('two motes have the id 4');
    expect(() => start([moteAt(4, CHATTER, 0)]).network.setButton(5, true)).toThrow('there is no mote 5');
  });

  it('names the mote, time and function of a warning, once, and goes on', () => {
    const image = radioFirmware(`again: ${sleepUs(1000)}\ncall #careless\njmp again\ncareless: nop\nclr.b &P1IN\nret`);
    const { network, warnings } = start([moteAt(3, image, 0)]);
    network.runUntil(10_000);
    const message = expect.stringContaining('read-only');
    expect(warnings).toMatchObject([
      { moteId: 3, address: image.labels.careless + 2, functionName: 'careless', message },
    ]);
    expect(Math.abs(warnings[0].timeUs - 1040)).toBeLessThan(40);
    expect([network.fault, network.nowUs]).toEqual([undefined, 10_000]);
  });

  it('counts restarts', () => {
    const { network } = start([moteAt(1, assemble('bis #LPM3, sr'), 0)]);
    network.runUntil(3.5e6);
    expect(network.usage(1).resets).toBe(3);
  });
});

describeEachEngine('motes that share an image', (engine) => {
  const source = (main: string) =>
    assemble(`mov #0x3800, sp
    mov #WDTPW | WDTHOLD, &WDTCTL
    ${main}
    bis #LPM4, sr
    sum: mov #200, r5
    again: add #0x0ff, &0x1200
    dec r5
    jnz again
    ret
    variant: .word 0`);
  const sums = (motes: MoteSetup[]): number[] => {
    const { network } = start(motes, { maxBootDelayUs: 3000 }, engine);
    network.runUntil(20_000);
    return motes.map(({ id }) => Buffer.from(network.readMemory(id, 0x1200, 2)).readUInt16LE());
  };

  it('each run their own patch of its code', () => {
    const image = source('call #sum');
    const patched = (id: number) => ({
      ...moteAt(id, image, 0),
      patches: [{ address: image.labels.again + 2, bytes: Uint8Array.of(id) }],
    });
    expect(sums([moteAt(1, image, 0), patched(3), patched(5), moteAt(2, image, 0)])).toEqual(
      [255, 3, 5, 255].map((n) => 200 * n),
    );
  });

  it('keep their code when one of them reprograms its own, after it has run hot', () => {
    const image = source(`call #sum
      tst &variant
      jz same
      mov #0xa500, &FCTL3
      mov #0xa540, &FCTL1
      mov #0x0003, &again + 2
      mov #0xa500, &FCTL1
      same: mov #3000, r5
      dec r5
      jnz $ - 2
      clr &0x1200
      call #sum`);
    const patches = [{ address: image.labels.variant, bytes: Uint8Array.of(1) }];
    expect(sums([moteAt(1, image, 0), { ...moteAt(2, image, 0), patches }, moteAt(3, image, 0)])).toEqual([
      51_000, 600, 51_000,
    ]);
  });
});

describeEachEngine('a fault', (engine) => {
  const failing = (us: number) => radioFirmware(`${sleepUs(us)}\n${REPORT}\ncall #broken\nbroken: nop\n.word 0x1380`);
  const motes = [
    moteAt(1, CHATTER, 0),
    moteAt(2, sender({ frames: 9 }), 0),
    moteAt(3, listener(), 9),
    moteAt(4, failing(9000), 0),
    moteAt(5, failing(6000), 0),
  ];

  function runInSteps(stepUs: number) {
    const { network, lines, frames } = start(motes, {}, engine);
    for (let us = stepUs; us <= 30_000; us += stepUs) network.runUntil(us);
    return {
      fault: network.fault,
      nowUs: network.nowUs,
      lines,
      frames,
      usage: motes.map(({ id }) => network.usage(id)),
    };
  }

  it('ends the run, and names the first mote to fail with its time, address and function', () => {
    const { fault, nowUs, lines } = runInSteps(30_000);
    const address = failing(6000).labels.broken + 2;
    expect(fault).toMatchObject({ moteId: 5, timeUs: nowUs, address, functionName: 'broken' });
    expect(fault!.message).toContain('illegal instruction 0x1380');
    expect(Math.abs(nowUs - 6100)).toBeLessThan(60);
    expect(nowUs - lines.at(-1)!.timeUs).toBeGreaterThanOrEqual(0);
    expect(nowUs - lines.at(-1)!.timeUs).toBeLessThan(400);
  });

  it('leaves the same output and radio figures however the run was cut', () => {
    const [whole, cut] = [30_000, 10].map(runInSteps).map(({ usage, ...output }) => {
      return {
        ...output,
        radios: usage.map(({ radio, powerTracker, framesSent }) => [radio, powerTracker, framesSent]),
      };
    });
    expect(whole).toEqual(cut);
  });

  it('leaves the same CPU times however the run was cut', () => {
    const [whole, cut] = [30_000, 10].map((stepUs) => runInSteps(stepUs).usage.map(({ cpuSleepUs }) => cpuSleepUs));
    expect(whole).toEqual(cut);
  });
});
