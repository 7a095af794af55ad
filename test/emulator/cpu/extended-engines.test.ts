import { it } from 'vitest';
import { Z1 } from '../../../emulator/boards/z1.js';
import { assemble, DOUBLE_OPERAND, JUMPS } from '../../support/assembler.js';
import { Dice, seeds } from '../../support/dice.js';
import { describeWithNativeEngine } from '../../support/engines.js';
import { extended } from '../../support/extended-assembler.js';
import { F2617_NAMES } from '../../support/z1-rig.js';
import { compareEngines } from './compare-engines.js';

const BORDERS = [0, 0x200, 0xa00, 0x1100, 0x3100, 0x10000, 0x1a000, 0x100000];
const LOOPS = 16;

const wildAddress = (dice: Dice): number =>
  dice.pick([(dice.pick(BORDERS) + dice.int(-10, 10)) & 0xfffff, dice.int(0x1100, 0x30ff), dice.int(0, 0xfffff)]);

/** One instruction of either set that goes on to the next. R12 to R15 are the pointers. */
function instruction(dice: Dice): string {
  const data = (): string => `r${dice.int(4, 9)}`;
  const pointer = (): string => dice.pick(['r12', 'r13', 'r14', 'r15', 'sp']);
  const any = (): string => (dice.chance(0.9) ? data() : pointer());
  const number = (): string => `#${dice.pick([dice.word(), wildAddress(dice)])}`;
  const memory = (): string => dice.pick([`${dice.int(-6, 6)}(${pointer()})`, `&${wildAddress(dice)}`]);
  const variable = (): string => dice.pick([any(), memory(), `@${pointer()}`, `@${pointer()}+`]);
  const source = (): string => dice.pick([variable(), variable(), number()]);
  const target = (): string => dice.pick([any(), any(), memory()]);
  const size = (): string => dice.pick(['.a', '.a', '.w', '.b']);
  const wide = (): string => dice.pick(['.a', '.w']);
  const rotation = (): string => dice.pick(['rrc', 'rra', 'rru']);
  const block = `#${dice.int(1, 6)}, r${dice.int(9, 11)}`;
  return dice.weighted([
    [5, () => `${dice.pick(DOUBLE_OPERAND)}${dice.pick(['', '.b'])} ${source()}, ${target()}`],
    [4, () => `${dice.pick(DOUBLE_OPERAND)}x${size()} ${source()}, ${target()}`],
    [2, () => dice.pick([`${rotation()}x${size()}`, `swpbx${wide()}`, `sxtx${wide()}`, 'sxt']) + ` ${variable()}`],
    [3, () => dice.pick([`mova ${source()}, ${any()}`, `mova ${any()}, ${memory()}`])],
    [3, () => `${dice.pick(['adda', 'suba', 'cmpa'])} ${dice.pick([any(), number()])}, ${any()}`],
    [2, () => `${dice.pick(['rrcm', 'rram', 'rlam', 'rrum'])}${wide()} #${dice.int(1, 4)}, ${data()}`],
    [
      2,
      () =>
        `rpt ${dice.pick([data(), `#${dice.int(1, 16)}`])} { ` +
        dice.pick([
          `${rotation()}x${size()} ${data()}`,
          `${dice.pick(['add', 'addc', 'sub'])}x${size()} ${data()}, r4`,
        ]),
    ],
    [2, () => dice.pick(['.a', '.w']).replace(/.+/, `pushm$& ${block}\nadd r5, r9\npopm$& ${block}`)],
    [1, () => dice.pick(['.a', '.w', '.b']).replace(/.+/, `pushx$& ${source()}\npopx$& ${target()}`)],
    [2, () => dice.pick(['calla #routine', 'calla &pointer', 'mova #routine, r10\ncalla r10', 'call #near'])],
  ]);
}

/** Loops that run hot, below and above 64 KiB, under an interrupt. Some have their stack or pointers at a border. */
function loops(dice: Dice) {
  const loop = (number: number): string => {
    const count = dice.int(2, 24);
    const start = (): number => (dice.chance(0.8) ? dice.int(0x1200, 0x1220) : wildAddress(dice));
    const body = dice.list(count, (i) => {
      const ahead = `step_${number}_${dice.int(i + 1, count)}`;
      const leap = dice.pick([`${dice.pick(JUMPS)} ${ahead}`, `bra #${ahead}`, `pushx.a #${ahead}\nreta`]);
      return `step_${number}_${i}: ${dice.chance(0.15) ? leap : instruction(dice)}`;
    });
    return `.org ${(number % 2 ? 0x10000 : 0x8000) + 0x400 * number}
      loop_${number}: ${[12, 13, 14, 15].map((register) => `mova #${start()}, r${register}`).join('\n')}
      mova #${dice.chance(0.8) ? 0x3000 : dice.pick([0x1108, 0x3104, 0xa04, 0x10004])}, sp
      mov #${dice.int(100, 300)}, &TACCR0\n mov #CCIE, &TACCTL0\n mov #TASSEL_2 | MC_1, &TACTL\n eint
      ${body.join('\n')}
      step_${number}_${count}: add r5, r4\n jmp step_${number}_0`;
  };
  const source = `near: xor r6, r7\n ret
    tick: add @sp, r11\n rlc r11\n reti\n .vector TIMERA0_VECTOR, tick
    ${dice.list(LOOPS, loop).join('\n')}
    .org 0x19000\n routine: addc r4, r6\n reta\n pointer: .word routine & 0xffff, routine >> 16`;
  return assemble(extended(source), { names: F2617_NAMES });
}

function noise(dice: Dice) {
  const word = (): number => (dice.chance(0.5) ? dice.int(0, 0x1fff) : dice.int(0, 0xffff));
  const bytes = new Uint8Array(Uint16Array.from(dice.list(0x800, word)).buffer);
  return { ...assemble(''), segments: dice.list(24, (i) => ({ address: 0x2000 + 0x1000 * i, bytes })) };
}

/** Random accesses to the serial ports, the DMA, the ADC and the clock. All reads end up in R10. */
function traffic(dice: Dice) {
  const registers = Object.entries(F2617_NAMES).filter(([name]) => /^(UC[AB1]\w+|DMA\d\w+|P\dREN|BCSCTL3)$/.test(name));
  const addresses = [...registers.map(([, address]) => address), 1, 3, 0x19, 0x1a, 0x57, 0x122, 0x1a0, 0x1a2];
  const access = (address: number): string => {
    const size = address < 0x100 ? '.b' : '';
    const value = dice.word() & dice.pick([0xffff, 0xfffe, 0x2f]);
    return dice.chance(0.7) ? `mov${size} #${value}, &${address}` : `add${size} &${address}, r10\n rlc r10`;
  };
  const source = `mov #0x3000, sp\n again: ${dice.list(400, () => access(dice.pick(addresses))).join('\n')}
    eint\n br #again\n ${dice.list(16, (i) => `.vector ${i - 1}, handler`).join('\n')}
    handler: add 2(sp), r10\n bic #GIE, 0(sp)\n reti`;
  return assemble(source);
}

describeWithNativeEngine('the two engines, as an MSP430X', (native) => {
  it.each(seeds(6))('agree on loops of every form of instruction: seed %i', (seed) => {
    const image = loops(new Dice(seed));
    const entry = (_: Dice, life: number) => image.labels[`loop_${life}`];
    compareEngines(native, image, seed, { board: Z1, lives: LOOPS, lifeUs: 6000, runsHot: true, entry }, 20_000);
  });

  it.each(seeds(3))('agree on random bytes as firmware: seed %i', (seed) => {
    const entry = (dice: Dice) => dice.int(0x3100, 0x19fff) & ~1;
    compareEngines(native, noise(new Dice(seed)), seed, { board: Z1, lives: 60, lifeUs: 200, entry }, 500);
  });

  it.each(seeds(6))('agree on random traffic with its peripherals: seed %i', (seed) => {
    compareEngines(native, traffic(new Dice(seed)), seed, { board: Z1, lives: 2, lifeUs: 10_000 }, 200);
  });
});
