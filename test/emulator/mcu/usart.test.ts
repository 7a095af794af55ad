import { describe, expect, it } from 'vitest';
import { describeEachEngine, describeEachProfile, PROFILES } from '../../support/engines.js';
import { boot, type Rig, type RigOptions, type Value } from '../../support/rig.js';
import { bootBare } from './bare-board.js';

/** The sequence of SLAU049 13.2.1, on the port that the Sky takes to its USB chip. */
function uart(settings: Record<string, Value> = {}, options: RigOptions = {}, program = ''): Rig {
  const { U1CTL = 'CHAR', ...rest } = settings;
  const rig = boot(program, options).set({
    U1CTL: `${U1CTL} | SWRST`,
    U1TCTL: 'SSEL1',
    U1BR0: 20,
    U1BR1: 0,
    U1MCTL: 0,
  });
  return rig.set({ ME2: 'UTXE1 | URXE1', ...rest }).set({ U1CTL });
}

const STREAM = 'again: bit.b #UTXIFG1, &IFG2\njz again\nmov.b r4, &U1TXBUF\ninc r4\njmp again';

/** The mean time from one byte of a stream to the next. */
function byteUs(rig: Rig): number {
  const { serial } = rig.runUs(30_000);
  return (serial.at(-1)!.us - serial[0].us) / (serial.length - 1);
}

const type = (rig: Rig, ...bytes: number[]): Rig => (rig.mote.writeSerial(rig.ticks, Uint8Array.from(bytes)), rig);

describe('a USART', () => {
  it.each([0, 1])('%i starts in reset, with its transmitter empty', (number) => {
    const rig = boot();
    expect(['CTL', 'TCTL', 'RCTL'].map((name) => rig.read(`U${number}${name}`))).toEqual([1, 1, 0]);
    expect(rig.read(`IFG${number + 1}`) & (number ? 0x30 : 0xc0)).toBe(number ? 0x20 : 0x80);
  });

  it('is stopped by SWRST, which also clears its flags and interrupt enables', () => {
    const rig = type(uart({ IE2: 'URXIE1 | UTXIE1' }), 1).runUs(100);
    rig.set({ IE2: 'URXIE1 | UTXIE1', U1TXBUF: 1 }).set({ U1TXBUF: 2, U1CTL: 'CHAR | SWRST' }).runUs(500);
    expect([rig.serial, rig.read('IE2'), rig.read('IFG2'), rig.read('U1TCTL') & 1]).toEqual([[], 0, 0x20, 1]);
  });

  it('warns of a byte for a transmitter that is off, and of I2C', () => {
    const rig = uart({ ME2: 0 }).set({ U1TXBUF: 1, U0CTL: 0x24 }).runUs(500);
    expect(rig.serial).toEqual([]);
    expect(rig.warnings).toEqual([expect.stringContaining('USART1 is not enabled'), expect.stringContaining('I2C')]);
  });
});

describeEachEngine("a UART's byte", (engine) => {
  it.each<[string, Record<string, Value>, number]>([
    ['8N1', {}, 200],
    ['7N1', { U1CTL: 0 }, 180],
    ['8E2', { U1CTL: 'CHAR | PENA | PEV | SPB' }, 240],
    ['8N1 with an address bit', { U1CTL: 'CHAR | MM' }, 220],
    ['a divider above 255', { U1BR0: 4, U1BR1: 1 }, 2600],
    ['modulation, whose pattern starts again at the ninth bit', { U1MCTL: 0x6b }, 207],
    ['a divided SMCLK', { BCSCTL2: 'DIVS_2' }, 800],
  ])('takes its whole frame with %s', (_what, settings, cycles) => {
    const rig = uart(settings, { engine }, STREAM);
    expect((byteUs(rig) * rig.mclkHz) / 1e6).toBeCloseTo(cycles, 2);
  });

  it('goes at 9,600 baud from the crystal, with the setting of table 13-2', () => {
    const rig = uart({ U1TCTL: 'SSEL0', U1BR0: 3, U1MCTL: 0x4a }, { engine }, STREAM);
    expect(byteUs(rig)).toBeCloseTo((34 * 1e6) / 32_768, 2);
  });

  it("takes 8 bit times from the end of an instruction with Cooja's timing", () => {
    const rig = uart({}, { engine, timing: PROFILES.cooja }, STREAM);
    const cycles = (byteUs(rig) * rig.mclkHz) / 1e6;
    expect(cycles).toBeGreaterThan(160);
    expect(cycles).toBeLessThanOrEqual(160 + 6);
  });
});

describeEachProfile('a UART', (timing) => {
  it('takes a second byte while the first goes out, and says when both have gone', () => {
    const rig = uart({}, { timing });
    const state = () => [rig.has('IFG2', 'UTXIFG1'), rig.has('U1TCTL', 'TXEPT'), rig.serialText];
    rig.write('U1TXBUF', 0x61).runCycles(20);
    expect(state()).toEqual([true, false, '']);
    rig.write('U1TXBUF', 0x62).runCycles(20);
    expect(state()).toEqual([false, false, '']);
    rig.runCycles(160);
    expect(state()).toEqual([true, false, 'a']);
    rig.runCycles(200);
    expect(state()).toEqual([true, true, 'ab']);
  });

  it('sends and receives 7 bits without CHAR', () => {
    const rig = type(uart({ U1CTL: 0 }, { timing }), 0xe2)
      .write('U1TXBUF', 0xe1)
      .runUs(200);
    expect([rig.serialText, rig.read('U1RXBUF')]).toEqual(['a', 0x62]);
  });

  it('holds a received byte, and its flag, until the buffer is read', () => {
    const rig = type(uart({}, { timing }), 7, 8).runUs(1000);
    expect([rig.has('IFG2', 'URXIFG1'), rig.read('U1RXBUF'), rig.has('IFG2', 'URXIFG1')]).toEqual([true, 7, false]);
    expect([rig.runUs(100).read('U1RXBUF'), rig.read('U1RCTL')]).toEqual([8, 0]);
  });

  it('receives nothing without URXE', () => {
    expect(
      type(uart({ ME2: 'UTXE1' }, { timing }), 7)
        .runUs(200)
        .has('IFG2', 'URXIFG1'),
    ).toBe(false);
  });

  it('hears itself with LISTEN, and flags an overrun until the buffer is read', () => {
    const rig = uart({ U1CTL: 'CHAR | LISTEN' }, { timing })
      .write('U1TXBUF', 1)
      .runUs(100)
      .write('U1TXBUF', 2)
      .runUs(100);
    expect([rig.read('U1RCTL'), rig.read('U1RXBUF'), rig.read('U1RCTL')]).toEqual([0x21, 2, 0]);
  });

  it('echoes from its interrupts, with input at a byte every 69 µs', () => {
    const program = `bis.b #URXIE1, &IE2\nbis #LPM0 | GIE, sr
      .vector USART1RX_VECTOR, handler\nhandler: mov.b &U1RXBUF, &U1TXBUF\nreti`;
    const rig = type(uart({ U1BR0: 3 }, { timing }, program).runUs(20), ...Buffer.from('0123456789'));
    expect(byteUs(rig)).toBeCloseTo(69, 0);
    expect(rig.serialText).toBe('0123456789');
  });

  it('asks for each byte to send with one interrupt', () => {
    const program = `mov #'a', r4\nbis.b #UTXIE1, &IE2\nbis #LPM0 | GIE, sr\n.vector USART1TX_VECTOR, handler
      handler: cmp #'d', r4\njhs done\nmov.b r4, &U1TXBUF\ndone: inc r4\nreti`;
    const rig = uart({}, { timing }, program).runUs(1000);
    expect([rig.serialText, rig.register(4)]).toEqual(['abc', 0x65]);
  });
});

// SLAU049 14.
describeEachProfile('an SPI master', (timing) => {
  function master(number: number, divider: number, control = 'CHAR | SYNC | MM') {
    const sent: number[] = [];
    const exchange = (byte: number) => (sent.push(byte), byte ^ 0xff);
    const { rig } = bootBare('', { timing }, (chip) => chip.usarts[number].wire({ exchange }));
    rig.write(`U${number}CTL`, `${control} | SWRST`).write(`U${number}TCTL`, 'SSEL1 | STC');
    rig.write(`U${number}BR0`, divider).write(`ME${number + 1}`, `USPIE${number}`);
    return { rig: rig.write(`U${number}CTL`, control).runTo('idle'), sent };
  }

  it.each([
    [0, 2],
    [0, 30],
    [1, 5],
  ])('on USART%i exchanges a byte in 8 periods of SMCLK / %i', (number, divider) => {
    const [flags, received] = [`IFG${number + 1}`, `URXIFG${number}`];
    const after = (cycles: number) => master(number, divider).rig.write(`U${number}TXBUF`, 0x5a).runCycles(cycles);
    expect(after(8 * divider - 2).has(flags, received)).toBe(false);
    const rig = after(8 * divider + 8);
    expect([rig.has(flags, received), rig.has(`U${number}TCTL`, 'TXEPT')]).toEqual([true, true]);
    expect([rig.read(`U${number}RXBUF`), rig.has(flags, received)]).toEqual([0xa5, false]);
  });

  it('sends bytes back to back, and flags an answer that was not read', () => {
    const { rig, sent } = master(0, 8);
    rig.write('U0TXBUF', 1).runCycles(4).write('U0TXBUF', 2).runCycles(150);
    expect([sent, rig.read('U0RCTL'), rig.read('U0RXBUF'), rig.read('U0RCTL')]).toEqual([[1, 2], 0x20, 0xfd, 0]);
  });

  it('hears itself with LISTEN', () => {
    const { rig } = master(0, 2, 'CHAR | SYNC | MM | LISTEN');
    expect(rig.write('U0TXBUF', 0x12).runCycles(30).read('U0RXBUF')).toBe(0x12);
  });
});
