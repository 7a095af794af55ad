import type { Assembly } from '../../support/assembler.js';
import type { Dice } from '../../support/dice.js';
import { P4 } from '../../support/radio-driver.js';
import { fold, load, POWER_UP, radioFirmware, REPORT } from '../../support/radio-firmware.js';
import { setRegister, sleepUs, spi, tune } from '../../support/radio-firmware.js';

const STROBES = 'SNOP SXOSCON STXCAL SRXON STXON STXONCCA SRFOFF SFLUSHRX SFLUSHTX SACK SACKPEND'.split(' ');

/** The times of the radio's pin changes, to the cycle, go into R10 as well. */
const HANDLERS = `
  .vector PORT1_VECTOR, on_pin
  on_pin: add &TBR, r10
  xor.b &P1IFG, &P1IES
  clr.b &P1IFG
  reti
  .vector TIMERB1_VECTOR, on_sfd
  on_sfd: xor &TBIV, r10
  add &TBCCR1, r10
  reti
  .vector USART1RX_VECTOR, on_serial
  on_serial: add &TBR, r10
  reti`;

/** A broadcast, a frame for everyone that asks for an acknowledgement, one for nobody, or noise. */
function frameBody(dice: Dice): number[] {
  const header = [dice.pick([0x41, 0x61, 0x61]), 0x08, dice.int(0, 255), 0xff, 0xff, 0xff, dice.pick([0xff, 0xff, 7])];
  return dice.chance(0.85) ? [...header, ...dice.bytes(dice.magnitude(60) - 1)] : dice.bytes(dice.int(0, 9));
}

function deed(dice: Dice, label: string): string | string[] {
  const pause = (longestUs: number): string => sleepUs(dice.int(0, longestUs));
  const setup = () => (dice.pick([0x0af2, 0x0af2, 0x02e2, 0x0a72, 0x0fb2, 0x02d2]) & ~15) | dice.pick([2, 2, 2, 0, 9]);
  const meddling = (): string =>
    dice.pick([
      spi('SRFOFF'),
      `${spi('SRFOFF')}\n${spi(dice.pick(['SRXON', 'STXON']))}`,
      spi('SFLUSHTX'),
      spi('TXFIFO', ...dice.bytes(dice.int(1, 8))),
      spi(0x80 | dice.int(0, 20), 0, ...dice.bytes(dice.int(1, 6))),
      `${setRegister('MDMCTRL0', setup())}\n${spi(0x80 | dice.int(0, 20), 0, 0x55)}`,
      tune(dice.pick([11, 12])),
    ]);
  return dice.weighted<string | string[]>([
    [5, () => [load(frameBody(dice)), spi(dice.pick(['STXON', 'STXONCCA'])), pause(2500)]],
    [3, () => [load(frameBody(dice)), spi('STXON'), pause(900), meddling()]],
    [1, () => [spi('SFLUSHTX'), spi('TXFIFO', ...dice.bytes(dice.int(1, 6))), spi('STXON'), pause(600), meddling()]],
    [8, () => [spi('SFLUSHRX'), spi('SRXON'), pause(3000)]],
    // With the threshold just above silence, CCA turns at a frame's first symbol, under a CPU that never looks away.
    [3, () => [spi('RSSI', -54 & 0xff, 0, 'SRXON'), 'mov #400, r11', 'add &P1IN, r10\ndec r11\njnz $ - 6']],
    [3, () => spi(dice.pick(STROBES))],
    [2, () => [spi('SRFOFF'), pause(2000), spi('SRXON'), pause(400)]],
    [4, () => [fold('&P1IN', '.b'), fold('&P4IN', '.b'), spi('RSSI | 0x40', 0, 0, 'FSMSTATE | 0x40', 0, 0)]],
    [4, () => spi('RXFIFO | 0x40', ...dice.bytes(dice.magnitude(20)))],
    [1.5, () => [spi('SRFOFF'), spi('RXFIFO | 0x40', 0), spi('SFLUSHRX'), spi('SFLUSHRX'), spi('SRXON')]],
    [2, () => [`${dice.pick(['bis', 'bic'])}.b #${dice.pick([1, 1, 0x18])}, ${dice.pick(['&P1IE', '&P1IFG'])}`]],
    [1, () => spi(0x80 | dice.int(0, 20), 0x60, ...dice.bytes(8))],
    [1.5, () => [tune(12), pause(700), tune(11)]],
    [1, () => setRegister('MDMCTRL0', setup())],
    [1, () => setRegister('IOCFG0', dice.magnitude(128) - 1)],
    [1, () => setRegister('TXCTRL', dice.pick([0xa0e0, 0x80e0]) | dice.pick([31, 31, 15]))],
    // Half a register, which takes effect as the select pin rises.
    [1, () => spi('RSSI', dice.int(-60, 10) & 0xff)],
    [
      3,
      () => [
        `mov #${dice.magnitude(400)}, r11`,
        `${label}: bit.b ${dice.pick(['#1, &P1IN', '#8, &P1IN', '#16, &P1IN', '#2, &P4IN'])}`,
        `${dice.pick(['jnz', 'jnz', 'jz'])} ${label}_seen`,
        `dec r11\njnz ${label}`,
        `${label}_seen: add r11, r10`,
        dice.pick(['', meddling(), spi(dice.pick(STROBES))]),
      ],
    ],
    [
      // One instruction then outlasts a byte on the air, or a whole turnaround.
      1,
      () => [
        dice.pick(['', spi('STXON'), spi('SRXON')]),
        `mov.b #${dice.magnitude(60) + 3}, &DCOCTL\nmov.b #0x80, &BCSCTL1`,
        fold('&P1IN', '.b'),
        dice.pick(['', '', `bic.b #${P4.radioReset}, &P4OUT`]),
        `mov.b #0x87, &BCSCTL1\nmov.b #0xe0, &DCOCTL\nbis.b #${P4.radioReset}, &P4OUT`,
        spi('SXOSCON'),
      ],
    ],
    [0.2, () => [`bic.b #${P4.radioRegulator}, &P4OUT`, POWER_UP]],
    [0.2, () => [spi('SXOSCOFF'), POWER_UP]],
    [0.1, () => 'clr &WDTCTL'],
    [3, () => REPORT],
  ]);
}

/** Firmware that abuses the radio in an endless round, and whose output depends on all that it has seen and when. */
export function hostileFirmware(dice: Dice): Assembly {
  const main = [
    POWER_UP,
    setRegister('MDMCTRL0', 0x0af2),
    `mov.b #${dice.pick([0, 1, 0x19])}, &P1IE`,
    `mov #CM_3 | CAP | ${dice.pick(['CCIE', '0'])}, &TBCCTL1`,
    'bis.b #URXIE1, &IE2',
    'round:',
    ...dice.list(dice.int(8, 40), (index) => deed(dice, `poll_${index}`)).flat(),
    REPORT,
    'br #round',
  ];
  return radioFirmware(main.join('\n'), HANDLERS);
}
