// Firmware that lives as an operating system does: asleep, but for timer interrupts that mostly wake nothing.

import type { Assembly } from './assembler.js';
import type { Dice } from './dice.js';
import { fold, load, POWER_UP, radioFirmware, REPORT, setRegister, spi } from './radio-firmware.js';

const [SEEN, TICKS] = ['&0x1200', '&0x1202'];
const see = (operand: string, size = ''): string => `add${size} ${operand}, ${SEEN}\nrla ${SEEN}\nadc ${SEEN}`;

function watchdogWrite(dice: Dice): string {
  const bits = dice.pick(['WDTHOLD', 'WDTHOLD', 'WDTCNTCL | WDTSSEL', 'WDTCNTCL | WDTSSEL', 'WDTCNTCL', 'WDTSSEL']);
  return dice.chance(0.3) ? '' : `mov #WDTPW | ${bits}, &WDTCTL`;
}

/** What a channel's handler does. */
function tick(dice: Dice, timer: string, channel: number, label: string): string {
  const step = dice.pick([32, 64, dice.int(25, 300)]) * (timer === 'TB' ? 8 : 1);
  const compare = `&${timer}CCR${channel}`;
  const extras = dice.list(dice.int(0, 3), () =>
    dice.weighted([
      [4, () => see(dice.pick(['&TAR', '&TBR', '2(sp)', '0(sp)', `&${timer}CCTL${channel}`, `&${timer}IV`]))],
      [2, () => see(dice.pick(['&P1IN', '&IFG2', '&WDTCTL']), '.b')],
      [0.3, () => `mov.b #'t', &U1TXBUF`],
      [0.3, () => `xor.b #0x10, &P5OUT`],
    ]),
  );
  return `${watchdogWrite(dice)}
    ${dice.pick([`add #${step}, ${compare}`, `push &${timer}R\nadd #${step}, 0(sp)\npop ${compare}`])}
    ${extras.join('\n')}
    inc ${TICKS}
    bit #${dice.pick([7, 31, 127])}, ${TICKS}
    jnz ${label}
    bic #LPM4, 0(sp)
    ${label}: ${watchdogWrite(dice)}
    reti`;
}

/** The vector of TACCR0 stays with the sleep of the start-up. */
function timerHandlers(dice: Dice, timer: string): string {
  const prefix = timer === 'TA' ? 'TIMERA' : 'TIMERB';
  return `
    ${timer === 'TA' ? '' : '.vector TIMERB0_VECTOR, TB_0'}
    .vector ${prefix}1_VECTOR, ${timer}_others
    ${timer}_others: add &${timer}IV, pc
    reti
    jmp ${timer}_1
    jmp ${timer}_2
    ${'reti\n'.repeat(5)}
    ${[0, 1, 2].map((channel) => `${timer}_${channel}: ${tick(dice, timer, channel, `${timer}_${channel}_end`)}`).join('\n')}`;
}

function chore(dice: Dice, label: string): string {
  return dice.weighted([
    [3, () => REPORT],
    [
      3,
      () => `${load([0x41, 0x08, 0, 0xff, 0xff, 0xff, 0xff, ...dice.bytes(dice.magnitude(60))])}\n${spi('STXONCCA')}`,
    ],
    [2, () => spi('RSSI | 0x40', 0, 0)],
    [2, () => `mov #${dice.magnitude(3000)}, r5\n${label}: dec r5\njnz ${label}`],
    [0.5, () => `${spi('SRFOFF')}\n${spi('SRXON')}`],
    [0.5, () => `dint\nmov #${dice.magnitude(500)}, r5\n${label}: dec r5\njnz ${label}\neint`],
    [0.3, () => `mov.b #${dice.int(0, 255)}, &DCOCTL`],
  ]);
}

/** Its radio listens, and its output depends on all that it has seen and when. */
export function tickingFirmware(dice: Dice): Assembly {
  const channels = ['TACCTL1', ...['TACCTL2', 'TBCCTL0', 'TBCCTL1', 'TBCCTL2'].filter(() => dice.chance(0.25))];
  const start = (control: string): string =>
    `mov #${dice.pick([64, dice.int(20, 400)])}, &${control.replace('CCTL', 'CCR')}\nmov #CCIE, &${control}`;
  const rounds = dice.list(dice.int(2, 8), (index) =>
    [
      `bis #${dice.pick(['LPM0', 'LPM3', 'LPM3', 'LPM3'])} | GIE, sr`,
      fold(SEEN),
      'call #drain',
      chore(dice, `chore_${index}`),
    ].join('\n'),
  );
  const main = `
    ${POWER_UP}
    ${setRegister('MDMCTRL0', 0x02e2)}
    ${spi('SRXON')}
    ${dice.pick(['', 'mov #DMA0TSEL_9, &DMACTL0\nmov #U1RXBUF, &DMA0SA\nmov #0x1204, &DMA0DA\nmov #9, &DMA0SZ\nmov #DMAEN, &DMA0CTL'])}
    mov #TASSEL_1 | MC_2 | TACLR, &TACTL
    mov #${dice.pick(['TBSSEL_1', 'TBSSEL_2', 'TBSSEL_2 | ID_1'])} | MC_2 | TBCLR, &TBCTL
    ${channels.map(start).join('\n')}
    mov.b #${dice.pick([0, 1, 1])}, &P1IE
    round: ${rounds.join('\n')}
    br #round
    drain: bit.b #1, &P1IN
    jz drained
    ${spi('RXFIFO | 0x40', ...Array<number>(12).fill(0))}
    ${spi('SFLUSHRX')}
    drained: ret`;
  const onFrame = `.vector PORT1_VECTOR, on_frame\non_frame: clr.b &P1IFG\n${see('&TAR')}\nbic #LPM4, 0(sp)\nreti`;
  return radioFirmware(main, [onFrame, timerHandlers(dice, 'TA'), timerHandlers(dice, 'TB')].join('\n'));
}
