// Firmware that uses every peripheral and chip of a board at random, half sensibly.

import type { FirmwareImage } from '../../../emulator/image/image.js';
import { type BoardName, BOARDS } from '../../../harness/boards.js';
import { assemble } from '../../support/assembler.js';
import type { Dice } from '../../support/dice.js';

type Deed = () => string | string[];

const SCRATCH = 0x1200;
const FLASH_KEY = 0xa500;

const size = (address: number): string => (address < 0x100 ? '.b' : '');
const write = (address: number, value: number): string =>
  `mov${size(address)} #${value & (address < 0x100 ? 0xff : 0xffff)}, &${address}`;
const read = (address: number): string => `mov${size(address)} &${address}, r15\ncall #fold`;
const wait = (rounds: number): string => `mov #${rounds}, r15\ncall #wait`;
const pin = (address: number, mask: number, high: boolean | number): string =>
  `${high ? 'bis' : 'bic'}.b #${mask}, &${address}`;
const bitsOf = (byte: number): number[] => [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (byte >> bit) & 1);

function onChip(dice: Dice, board: BoardName): Deed[] {
  const { timers, dma } = BOARDS[board].chip;
  const anyRegister = (): number => (dice.chance(0.5) ? dice.int(0, 0xff) : 2 * dice.int(0x80, 0xff));
  const step = dma.isWide ? 4 : 2;
  return [
    () => {
      const address = anyRegister();
      // The clock's would slow the run, and those with a password would restart it.
      const isSpared = (address >= 0x53 && address <= 0x58) || (address >= 0x120 && address <= 0x12c);
      return [isSpared ? '' : write(address, dice.word()), read(anyRegister())];
    },
    () => [write(0x56, dice.int(0, 255)), write(0x58, dice.pick([0, 0, 2, 0x10]))],
    () => {
      const { control, inputs, vectorRegister } = dice.pick(timers);
      const channel = control + 2 * dice.int(1, inputs.length);
      const setting = dice.pick([0x100, 0x200]) | (dice.word() & 0x18f6);
      return [
        write(channel, dice.word()),
        write(channel + 16, dice.magnitude(300)),
        write(control, setting),
        read(vectorRegister),
      ];
    },
    () => {
      const setUp = [
        write(0x1a0, 0),
        write(0x80 + dice.int(0, 3), dice.int(0, 255)),
        write(0x1a2, dice.word() & 0x0fff),
      ];
      const start = [0x10, 0x13].map((bits) => write(0x1a0, (dice.word() & 0x11ec) | bits));
      return [...setUp, write(0x1a6, dice.int(0, 3)), ...start, wait(dice.magnitude(300)), read(0x140), read(0x1a8)];
    },
    () => {
      const control = dice.pick(dma.channels);
      const [from, to] = [dice.pick([0x4000, 0x170, SCRATCH]), dice.pick([SCRATCH + 64, 0x138])];
      const addresses = [
        write(control + 2, from),
        write(control + 2 + step, to),
        write(control + 2 + 2 * step, dice.int(0, 9)),
      ];
      // A channel that repeats could run through all memory, or never let the CPU go on.
      const start = write(control, (dice.word() & 0x30e5) | 0x10);
      return [
        write(control, 0),
        write(0x122, dice.pick([0, dice.word()])),
        ...addresses,
        start,
        write(0x138, 3),
        read(0x126),
      ];
    },
    () => [
      ...[write(0x12a, FLASH_KEY | 0x40), write(0x12c, FLASH_KEY | dice.pick([0, 0, 0, 0x10, 0x40, 0x20]))],
      ...[
        write(0x128, FLASH_KEY | dice.pick([0x40, 0x40, 0xc0, 0x02, 0])),
        write(0x1000 + 2 * dice.int(0, 127), dice.word()),
      ],
      ...[read(0x12c), write(0x128, FLASH_KEY), write(0x12c, FLASH_KEY | 0x10)],
    ],
    () => [
      write(0x120, 0x5a1f),
      pin(0, 1, true),
      `bis #${dice.pick(['LPM0', 'LPM3'])} | GIE, sr`,
      write(0x120, 0x5a80),
    ],
    () => ['eint', wait(dice.magnitude(200)), dice.pick(['', read(0x0e00), write(0x0e00, 1)])],
  ];
}

function overSpi(dice: Dice, board: BoardName): Deed[] {
  const isSky = board === 'sky';
  const [buffer, select] = isSky ? [0x76, [0x1d, 0x04]] : [0x6e, [0x19, 0x01]];
  const port = isSky
    ? [0x70, 0x17, 0x71, 0xa2, 0x74, 2, 0x75, 0, 4, 0x40, 0x70, 0x16]
    : [0x69, 0x81, 0x68, 0xa9, 0x6a, 2, 0x6b, 0, 0x69, 0x80];
  const setUp = [
    ...port.flatMap((address, index) => (index % 2 ? [] : write(address, port[index + 1]))),
    ...[pin(0x1d, 0x74, true), pin(0x1e, 0x74, true), pin(0x19, 1, true), pin(0x1a, 1, true), wait(150)],
  ];
  const to = ([address, mask]: number[], ...bytes: number[]): string[] => [
    pin(address, mask, false),
    ...bytes.flatMap((byte) => [write(buffer + 1, byte), wait(8), read(buffer)]),
    pin(address, mask, true),
  ];
  const radio = (...bytes: number[]): string[] => to(select, ...bytes);
  const flash = (...bytes: number[]): string[] => to([0x1d, 0x10], ...bytes);
  const frame = (): number[] => [20, 0x41, 0x08, 0, 0xff, 0xff, 0xff, 0xff, ...dice.bytes(11)];
  const secure = (): string[] => [...radio(1), wait(500), ...radio(0x19, 1, dice.int(0, 255), 0x1a, 3, 3)];
  return [
    () => [
      ...setUp,
      ...flash(6),
      ...flash(dice.pick([1, 2, 2, 4, 0xb9, 0xab, 0xc7, 0xd8]), ...dice.bytes(dice.pick([0, 1, 3, 6]))),
    ],
    () => [...setUp, ...flash(dice.pick([3, 5, 0x0b, 0x9f, 0xab]), ...dice.bytes(6))],
    () => [
      ...setUp,
      ...secure(),
      ...radio(9, 0x3e, ...frame()),
      ...radio(dice.pick([4, 13, 14])),
      wait(400),
      ...radio(0x80, 0x20, 0, 0, 0, 0, 0, 0),
    ],
    () => [
      ...setUp,
      ...secure(),
      ...radio(8, 0x3f, ...frame(), 0, 0),
      ...radio(12),
      wait(50),
      ...radio(0x7f, ...dice.bytes(21)),
    ],
  ];
}

function skyChips(dice: Dice): Deed[] {
  const slot = (low: number, high: number): string[] => [
    pin(0x2a, 0x10, true),
    wait(low),
    pin(0x2a, 0x10, false),
    read(0x28),
    wait(high),
  ];
  const [data, clock] = [(high: number) => pin(0x22, 0x20, !high), (high: number) => pin(0x21, 0x40, high)];
  const sendBit = (bit: number): string[] => [data(bit), clock(1), read(0x20), clock(0)];
  const sendByte = (byte: number, last = 1): string[] => [...bitsOf(byte).reverse(), last].flatMap(sendBit);
  return [
    () => [
      pin(0x29, 0x10, false),
      ...slot(250, 150),
      ...[...bitsOf(0x33), 1, 1, 1].flatMap((bit) => slot(bit ? 1 : 30, 30)),
    ],
    () => [
      ...[write(0x21, 0x80), write(0x22, 0xc0), clock(1), data(0), clock(0), clock(1), data(1), clock(0)],
      ...[
        ...sendByte(dice.pick([3, 5, 6, 7, 0x1e, 9])),
        wait(dice.pick([9, 12_000])),
        ...sendByte(0xff, 0),
        ...sendByte(0xff),
      ],
    ],
  ];
}

function z1Chips(dice: Dice): Deed[] {
  const setUp = [
    write(0xd9, 0x81),
    write(0xd8, 0x0f),
    write(0xda, 2),
    write(0xdb, 0),
    write(0xd9, 0x80),
    pin(0x31, 1, true),
    pin(0x32, 1, true),
  ];
  const send = (...bytes: number[]): string[] => [
    write(0xd9, 0x92),
    ...bytes.flatMap((byte) => [write(0xdf, byte), wait(20)]),
    write(0xd9, 0x94),
    wait(20),
  ];
  const receive = [write(0xd9, 0x82), wait(30), read(0xde), write(0xd9, 0x84), wait(30), read(0xde), read(0xdd)];
  return [
    () => [
      ...setUp,
      write(0x17e, dice.pick([0x48, 0x48, 0x11])),
      ...send(dice.int(0, 3), ...dice.bytes(dice.int(0, 2))),
      ...receive,
    ],
    () => [
      ...setUp,
      write(0x17e, 0x53),
      ...send(0x2d, 8, dice.int(0, 255)),
      ...send(dice.int(0x24, 0x37), ...dice.bytes(dice.int(0, 3))),
      ...receive,
    ],
  ];
}

/** Each ends the run with a fault, as a rule. */
function mistake(dice: Dice): string {
  const target = dice.pick([0, SCRATCH, 0x0e00, 0xe000, 0xfffe, 0xffe0, 'again + 2', 'constants']);
  return dice.pick([
    `mov #${target}, r5\ncall r5`,
    `push #${target}\nret`,
    `br #${target}`,
    `mov #${dice.pick([0x0e00, 0x1110, 0x1400])}, sp\ncall #fold\nmov sp, r5\nsub #8, r5\nmov r5, sp\ncall #deeper`,
    'call #deeper',
    `.word ${dice.pick([0, 0x1800, 0x1400])}`,
  ]);
}

export function meddlingFirmware(dice: Dice, board: BoardName): FirmwareImage {
  const deeds = [...onChip(dice, board), ...overSpi(dice, board), ...(board === 'sky' ? skyChips : z1Chips)(dice)];
  const { vectorCount } = BOARDS[board].chip;
  const image = assemble(`
    mov #0x3000, sp
    mov #WDTPW | WDTHOLD, &WDTCTL
    again: ${dice
      .list(24, () => dice.pick(deeds)())
      .flat()
      .join('\n')}
    ${dice.chance(0.5) ? mistake(dice) : ''}
    br #again
    fold: rla &${SCRATCH}
    adc &${SCRATCH}
    add r15, &${SCRATCH}
    ret
    wait: dec r15
    jnz wait
    ret
    deeper: sub #64, sp
    call #deeper
    handler: xor 2(sp), &${SCRATCH}
    bic #LPM4 | GIE, 0(sp)
    reti
    constants: .word 0x4303, 0x2001, 0, 0
    .org ${0x10000 - 2 * vectorCount}
    .word ${dice.list(vectorCount - 1, () => 'handler').join(', ')}`);
  const text = { name: '.text', start: 0x4000, end: image.labels.constants, isCode: true };
  const variables = { name: '.bss', start: 0x1100, end: 0x1400, isCode: false };
  return { ...image, sections: dice.pick([undefined, [], [text, variables], [text, variables]]) };
}
