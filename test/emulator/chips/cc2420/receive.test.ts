import { expect, it } from 'vitest';
import { describeEachProfile, PROFILES } from '../../../support/engines.js';
import { withFcs, type RadioDriver } from '../../../support/radio-driver.js';
import { counting, listener, MODEM } from './frames.js';

const CRC_OK = 0x80;
const RAW = MODEM.atReset & ~MODEM.adrDecode & ~MODEM.autocrc;

// SWRS041 14.2, 16.4 and 17.2.
describeEachProfile("the CC2420's receiver", (timing) => {
  const isCooja = timing === PROFILES.cooja;
  /** When the receiver has the byte of that number, where the length is 0. Cooja hands it over as it starts. */
  const byteUs = (startUs: number, index: number): number => startUs + 32 * (5 + index + (isCooja ? 0 : 1));
  const receive = (radio: RadioDriver, body: number[]): void => void (radio.receive(body), radio.rig.runUs(200));

  it('replaces the checksum by RSSI, the correlation and a verdict', () => {
    const radio = listener(timing).setSignal(-70);
    const arrival = radio.arrive([5, ...withFcs([7, 8, 9])]);
    arrival.correlation = 99;
    radio.rig.runUntilUs(arrival.endUs + 200);
    expect(radio.readFifo(6)).toEqual([5, 7, 8, 9, (-70 + 45) & 0xff, CRC_OK | 99]);
    radio.rig.runUntilUs(radio.arrive([5, 7, 8, 9, 0, 0]).endUs + 1);
    expect(radio.readFifo(6)[5]).toBe(isCooja ? 37 : 110);
  });

  it('raises SFD after the delimiter, FIFO with the length, and FIFOP with the last byte', () => {
    const radio = listener(timing);
    const { startUs } = radio.arrive([8, ...withFcs(counting(6))]);
    const high = (us: number): string[] => {
      radio.rig.runUntilUs(us);
      return (['sfd', 'fifo', 'fifop'] as const).filter((name) => radio.pins[name]);
    };
    const around = (index: number) => [high(byteUs(startUs, index) - 10), high(byteUs(startUs, index) + 1)];
    expect([-1, 0, 8].flatMap(around)).toEqual([
      [],
      ['sfd'],
      ['sfd'],
      ['sfd', 'fifo'],
      ['sfd', 'fifo'],
      ['fifo', 'fifop'],
    ]);
    radio.readFifo(1);
    expect(radio.pins).toMatchObject({ fifo: true, fifop: false });
    radio.readFifo(7);
    expect(radio.pins.fifo).toBe(true);
    radio.readFifo(1);
    expect(radio.pins.fifo).toBe(false);
  });

  it('holds FIFOP high while the unread bytes exceed the threshold', () => {
    const radio = listener(timing).write('IOCFG0', 3);
    const { startUs, endUs } = radio.arrive([8, ...withFcs(counting(6))]);
    const fifop = (us: number): boolean => radio.rig.runUntilUs(us).has('P1IN', 1);
    expect([fifop(byteUs(startUs, 3) - 5), fifop(byteUs(startUs, 3) + 1), fifop(endUs + 1)]).toEqual([
      false,
      true,
      true,
    ]);
    expect([5, 1].map((count) => (radio.readFifo(count), radio.pins.fifop))).toEqual([true, false]);
  });

  it('can be read while the frame arrives', () => {
    const radio = listener(timing, RAW);
    const bytes = [40, ...counting(40)];
    const { endUs } = radio.arrive(bytes);
    const read: number[] = [];
    while (radio.rig.us < endUs + 50) if (radio.pins.fifo) read.push(...radio.readFifo(1));
    expect(read).toEqual(bytes);
  });

  it('queues frames, round the end of its buffer', () => {
    const radio = listener(timing, RAW);
    receive(radio, counting(40, 0));
    for (let frame = 1; frame < 6; frame++) {
      receive(radio, counting(40, frame));
      expect(radio.pins.fifop).toBe(true);
      expect(radio.readFifo(43)).toEqual([42, ...withFcs(counting(40, frame - 1))]);
    }
    expect(radio.pins).toMatchObject({ fifo: true, fifop: true });
  });

  it('takes for every length byte what its low 7 bits say, and a checksum only from 2 up', () => {
    const radio = listener(timing);
    for (let length = 0; length < 256; length++) {
      const size = length & 0x7f;
      const psdu = size < 2 ? counting(size) : withFcs(counting(size - 2));
      radio.rig.runUntilUs(radio.arrive([length, ...psdu]).endUs + 200);
      expect(radio.pins, `length ${length}`).toMatchObject({ fifo: true, fifop: true, sfd: false });
      const stored = radio.readRam(0x80 + Math.max(0, size - 2), Math.min(size + 1, 3));
      expect(radio.readFifo(1)).toEqual([length]);
      if (size < 2) expect(stored).toEqual([length, ...psdu]);
      else expect(stored).toEqual([[length, ...psdu][size - 2], (-100 + 45) & 0xff, CRC_OK | (isCooja ? 37 : 110)]);
      radio.strobe('SFLUSHRX');
    }
  });

  it('overflows at the 129th byte, keeps the 128, and hears nothing until SFLUSHRX', () => {
    const radio = listener(timing, RAW);
    receive(radio, counting(125));
    expect(radio.pins).toMatchObject({ fifo: true, fifop: true });
    receive(radio, [1]);
    expect(radio.pins).toMatchObject({ fifo: false, fifop: true, sfd: false });
    expect(radio.readFifo(128)).toEqual([127, ...withFcs(counting(125))]);
    receive(radio, [2]);
    radio.strobe('SFLUSHRX');
    expect(radio.pins).toMatchObject({ fifo: false, fifop: false });
    receive(radio, [3]);
    expect(radio.readFifo(2)).toEqual([3, 3]);
  });

  it.each(['cut short', 'spoiled'])('counts out a frame that is %s, and finds its checksum bad', (how) => {
    const radio = listener(timing);
    const arrival = radio.arrive([12, ...withFcs(counting(10))]);
    if (how === 'spoiled') arrival.spoiledAt = (byteUs(arrival.startUs, 5) - 1) * 512;
    else arrival.frame.count = 5;
    radio.rig.runUntilUs(arrival.endUs + 1);
    const bytes = radio.readFifo(13);
    expect([bytes.slice(0, 5), bytes[12] & CRC_OK, radio.pins.fifo]).toEqual([[12, 1, 2, 3, 4], 0, false]);
    expect(bytes.slice(5, 11)).not.toEqual(counting(6, 5));
  });

  it.each([
    ['SRFOFF', true],
    ['STXON', true],
    ['SFLUSHRX', false],
  ])('drops the rest of a frame at %s', (strobe, keepsStart) => {
    const radio = listener(timing);
    const { startUs, endUs } = radio.arrive([40, ...counting(40)]);
    radio.rig.runUntilUs(byteUs(startUs, 4));
    radio.strobe(strobe);
    radio.rig.runUntilUs(endUs + 1);
    expect(radio.pins).toMatchObject({ fifo: keepsStart, fifop: false, sfd: false });
    if (keepsStart) expect([radio.readFifo(5), radio.pins.fifo]).toEqual([[40, 1, 2, 3, 4], false]);
  });

  it('misses a frame while it is off, while it calibrates, and with another delimiter', () => {
    const radio = listener(timing);
    const hears = (syncWord?: number): boolean => {
      radio.rig.runUntilUs(radio.arrive([3, 1, 2, 3], syncWord).endUs + 1);
      return radio.pins.fifo;
    };
    radio.strobe('SRFOFF');
    expect(hears()).toBe(false);
    radio.strobe('SRXON');
    expect([hears(), hears(0x550f), hears()]).toEqual([false, false, true]);
  });
});

it("keeps what has come of a frame when SXOSCON restarts the radio, with Cooja's timing", () => {
  const radio = listener(PROFILES.cooja);
  radio.strobe('SXOSCON');
  const { endUs } = radio.arrive([60, ...withFcs(counting(58))]);
  radio.rig.runUntilUs(endUs);
  expect(radio.readFifo(20)).toEqual([60, ...counting(19)]);
});
