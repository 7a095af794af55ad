import { afterEach, expect, it, vi } from 'vitest';
import { Bus } from '../../emulator/mcu/bus.js';
import { ALL_SHORTCUTS } from '../../emulator/shortcuts.js';
import { assemble } from '../support/assembler.js';
import { Dice, seeds } from '../support/dice.js';
import { describeEachEngine, PROFILES, TS_ENGINE } from '../support/engines.js';
import { SPI_SETUP } from '../support/radio-driver.js';
import { Rig, type RigOptions } from '../support/rig.js';
import { NO_SHORTCUTS } from '../support/shortcuts.js';
import { snapshotOf } from '../support/snapshot.js';

const DURATION_US = 60_000;
const INTERRUPTS = 0x1200;

const fold = (operand: string, size = ''): string => `mov${size} ${operand}, r5\nrla r10\nadc r10\nadd r5, r10`;

function timerWrite(dice: Dice): string {
  const timer = dice.pick(['TA', 'TB']);
  const channel = dice.int(0, 2);
  const [control, compare] = [`&${timer}CCTL${channel}`, `&${timer}CCR${channel}`];
  return dice.weighted([
    [6, () => `mov &${timer}R, r5\nadd #${dice.pick([dice.int(-2, 12), dice.magnitude(600)])}, r5\nmov r5, ${compare}`],
    [1, () => `clr ${compare}`],
    [6, () => `${dice.pick(['bis', 'bic', 'xor'])} #${dice.pick(['CCIE', 'CCIE', 'COV', 'CM_1', 'CM_2'])}, ${control}`],
    [4, () => `${dice.pick(['bic', 'bic', 'bic.b', 'bis'])} #CCIFG, ${control}`],
    [3, () => `mov #${dice.pick(['0', 'CCIE', 'CM_1 | CCIE', 'CAP | CM_3 | CCIS_2', 'OUTMOD_4'])}, ${control}`],
    // The input goes between GND and VCC.
    [2, () => `bis #CCIS_2, ${control}\nxor #CCIS_1, ${control}`],
    [3, () => `mov #${-dice.magnitude(500)}, &${timer}R`],
    [2, () => `${dice.pick(['bis', 'bis', 'bic'])} #TAIE, &${timer}CTL`],
    [1, () => `bic #TAIFG, &${timer}CTL`],
    [6, () => fold(dice.pick([control, control, `&${timer}CTL`, `&${timer}IV`]))],
  ]);
}

function serialWrite(dice: Dice): string {
  const [enables, flags, port] = dice.pick([
    ['&IE1', '&IFG1', 0],
    ['&IE2', '&IFG2', 1],
  ]);
  const bits = dice.pick([`URXIE${port}`, `UTXIE${port}`, `URXIE${port} | UTXIE${port}`]);
  return dice.weighted([
    [5, () => `${dice.pick(['bis.b', 'bic.b'])} #${bits}, ${enables}`],
    [4, () => `${dice.pick(['bis.b', 'bic.b', 'bic.b'])} #${bits}, ${flags}`],
    [4, () => `mov.b r10, &U${port}TXBUF`],
    [2, () => `mov.b #${dice.pick([2, 2, 3])}, &U${port}BR0\nclr.b &U${port}BR1`],
    [1, () => `bis.b #${dice.pick(['SSEL1', 'SSEL0'])}, &U${port}TCTL`],
    [3, () => fold(dice.pick([flags, enables, `&U${port}RXBUF`, `&U${port}TCTL`]), '.b')],
  ]);
}

/** Has the DMA copy Timer_A's count whenever channel 2's flag rises. */
const DMA = `mov #DMA0TSEL_1, &DMACTL0\nmov #TAR, &DMA0SA\nmov #0x1300, &DMA0DA\nmov #3, &DMA0SZ
  mov #DMADSTINCR_3 | DMAEN, &DMA0CTL`;

/** Sets timers and serial ports up over and over, as TinyOS does, while their interrupts come. */
function program(dice: Dice) {
  const statement = (index: number): string =>
    dice.weighted([
      [12, () => timerWrite(dice)],
      [6, () => serialWrite(dice)],
      [3, () => `mov #${dice.magnitude(300)}, r5\nwait_${index}: dec r5\njnz wait_${index}`],
      [1, () => 'dint\nnop'],
      [2, () => 'eint'],
      [0.2, () => DMA],
    ]);
  const source = () => dice.pick(['TASSEL_1', 'TASSEL_2', 'TASSEL_2', 'TASSEL_2 | ID_2']);
  const plainVectors = ['TIMERA0', 'TIMERB0', 'USART0RX', 'USART0TX', 'USART1RX', 'USART1TX'];
  return assemble(`
    mov #0x3000, sp
    mov #WDTPW | WDTHOLD, &WDTCTL
    ${SPI_SETUP}
    mov.b #SSEL1, &U1TCTL
    mov.b #3, &U1BR0
    mov.b #UTXE1, &ME2
    mov.b #CHAR, &U1CTL
    mov #${source()} | MC_2 | TAIE, &TACTL
    mov #${source()} | MC_2 | TBIE, &TBCTL
    again: eint
    ${dice.list(80, statement).join('\n')}
    br #again
    .vector TIMERA1_VECTOR, timer_a
    .vector TIMERB1_VECTOR, timer_b
    ${plainVectors.map((name) => `.vector ${name}_VECTOR, any`).join('\n')}
    timer_a: add &TAIV, r10
    jmp any
    timer_b: add &TBIV, r10
    any: xor 2(sp), r10
    rla r10
    adc r10
    inc &${INTERRUPTS}
    reti`);
}

function run(seed: number, options: RigOptions): Rig {
  const timing = seed % 2 ? PROFILES.cooja : PROFILES.datasheet;
  return new Rig(program(new Dice(seed)), { timing, ...options }).runUs(DURATION_US);
}

afterEach(() => vi.restoreAllMocks());

describeEachEngine('overflows, and writes that set a timer or a serial port up', (engine) => {
  it.each(seeds(engine.name === 'native' ? 30 : 10))('do the same in the engine: seed %i', (seed) => {
    const expected = run(seed, { engine: TS_ENGINE, shortcuts: NO_SHORTCUTS });
    expect(expected.peek(INTERRUPTS)).toBeGreaterThan(0);
    expect(snapshotOf(run(seed, { engine }))).toEqual(snapshotOf(expected));
  });

  it('are often left to it', () => {
    const deliveries = vi.spyOn(Bus.prototype, 'deliver').mock;
    const [without, withThem] = [false, true].map((reflexes) => {
      const before = deliveries.calls.length;
      for (const seed of [1, 2, 3]) run(seed, { engine, shortcuts: { ...ALL_SHORTCUTS, reflexes } });
      return deliveries.calls.length - before;
    });
    expect(withThem).toBeLessThan(0.6 * without);
  });
});
