// Firmware that sleeps with its radio off, and wakes to listen briefly, in all the ways that drivers do and some more.

import type { Assembly } from '../../support/assembler.js';
import type { Dice } from '../../support/dice.js';
import { P4 } from '../../support/radio-driver.js';
import { fold, load, POWER_UP, radioFirmware, REPORT, setRegister, spi, tune } from '../../support/radio-firmware.js';

const CCA = 0x10;

/** In periods of the crystal. */
const nap = (periods: number): string => `mov #${periods}, r15\ncall #nap`;

const HANDLERS = `
  nap: dint
  add &TAR, r15
  mov r15, &TACCR1
  bis #LPM3 | GIE, sr
  ret
  .vector TIMERA1_VECTOR, nap_over
  nap_over: xor &TAIV, r10
  bic #LPM4, 0(sp)
  reti
  .vector PORT1_VECTOR, on_pin
  on_pin: add &TAR, r10
  clr.b &P1IFG
  reti`;

function glance(dice: Dice): string {
  return dice.weighted([
    [4, () => fold(dice.pick(['&P1IN', '&P1IFG', '&P4IN']), '.b')],
    [3, () => spi('SNOP')],
    [2, () => 'clr.b &P1IFG'],
    [1, () => spi('RXFIFO | 0x40', 0)],
    [1, () => spi('SFLUSHRX')],
    [1, () => `mov #WDTPW | ${dice.pick(['WDTHOLD', 'WDTCNTCL | WDTSSEL'])}, &WDTCTL`],
    [0.2, () => spi(dice.pick(['SRXON', 'SRFOFF']))],
    [0.2, () => spi(dice.pick(['RSSI | 0x40', 'FSMSTATE | 0x40']), 0, 0)],
    [0.2, () => 'xor.b #0x10, &P5OUT'],
  ]);
}

function listen(dice: Dice, label: string): string {
  const glances = (): string => dice.list(dice.int(0, 2), () => glance(dice)).join('\n');
  const wait = dice.weighted([
    [4, () => nap(dice.int(12, 16))],
    [1, () => nap(dice.int(3, 60))],
    // The cycle at which the status turns goes into R10.
    [
      3,
      () =>
        `mov #40, r5\n${label}: ${spi('SNOP')}\ndec r5\njz ${label}_valid\nbit #2, r15\njz ${label}\n${label}_valid:`,
    ],
    [2, () => `mov #${dice.int(20, 300)}, r5\n${label}: add &P1IN, r10\ndec r5\njnz ${label}`],
  ]);
  const onBusy = dice.pick([
    '',
    `${nap(dice.int(3, 120))}\n${spi('RXFIFO | 0x40', ...dice.bytes(dice.magnitude(20)))}\n${spi('SFLUSHRX')}`,
    spi('STXON'),
    REPORT,
  ]);
  return `${spi('SRXON')}\n${glances()}\n${wait}\n${glances()}
    bit.b #${CCA}, &P1IN\njnz ${label}_clear\n${onBusy}
    ${label}_clear: ${spi('SRFOFF')}\n${glances()}\n${nap(dice.magnitude(200) + 3)}`;
}

function chore(dice: Dice): string {
  const send = (): string =>
    `${load([0x41, 0x08, 0, 0xff, 0xff, 0xff, 0xff, ...dice.bytes(dice.magnitude(90))])}\n${spi('STXON')}
    ${nap(dice.int(20, 140))}\n${spi('SRFOFF')}`;
  const toggle = (register: string, bits: number): string => `xor.b #${bits}, &${register}`;
  return dice.weighted([
    [8, send],
    [2, () => REPORT],
    [2, () => toggle(dice.pick(['P1IES', 'P1IES', 'P1IE', 'P1SEL', 'P1DIR']), CCA)],
    [2, () => `mov.b #${dice.int(0, 255)}, &DCOCTL`],
    [1, () => spi('RSSI', dice.pick([-32, -32, -52, -60, 20]) & 0xff, 0)],
    [1, () => setRegister('TXCTRL', 0xa0e0 | dice.pick([31, 15]))],
    [0.5, () => tune(dice.pick([11, 11, 12]))],
    [0.3, () => setRegister('IOCFG0', dice.pick([0x40, 0xc0]))],
    [0.3, () => setRegister('IOCFG1', dice.pick([0, 0, 24]))],
    [0.3, () => toggle('P4OUT', P4.flashSelect)],
  ]);
}

/** Its output depends on all that it has seen and when. */
export function dutyCycledFirmware(dice: Dice): Assembly {
  const rounds = dice.list(dice.int(2, 4), (round) => {
    const listens = dice.list(dice.int(1, 2), (index) => listen(dice, `listen_${round}_${index}`));
    return `mov #${dice.magnitude(12)}, r9\nround_${round}: ${listens.join('\n')}\ndec r9\njnz round_${round}\n${chore(dice)}`;
  });
  const main = `
    ${POWER_UP}
    ${setRegister('MDMCTRL0', dice.pick([0x02e2, 0x0ae2, 0x0262]))}
    mov.b #0x87, &BCSCTL1
    mov #TASSEL_1 | MC_2 | TACLR, &TACTL
    mov #CCIE, &TACCTL1
    ${dice.chance(0.9) ? 'clr &TBCTL' : ''}
    again: ${rounds.join('\n')}
    br #again`;
  return radioFirmware(main, HANDLERS);
}
