import { assemble, DOUBLE_OPERAND, JUMPS, type Assembly } from '../../support/assembler.js';
import type { Dice } from '../../support/dice.js';
import { F1611_NAMES } from '../../support/f1611-names.js';

/** Where one kind of memory meets another. */
const BORDERS = [0, 0x100, 0x130, 0x170, 0x200, 0xa00, 0x1000, 0x1100, 0x3900, 0x4000, 0x10000];

export const HOT_LOOPS = 20;

export function wildAddress(dice: Dice): number {
  return dice.weighted([
    [2, () => (dice.pick(BORDERS) + dice.int(-6, 6)) & 0xffff],
    [2, () => dice.int(0x1100, 0x38ff)],
    [1, () => dice.word()],
  ]);
}

/** Flash and RAM full of noise. With `legalOnly`, words that are no instruction are drawn again. */
export function noise(dice: Dice, legalOnly: boolean): Assembly {
  const word = (): number => {
    const value = dice.int(0, 0xffff);
    return !legalOnly || value >= 0x2000 || (value >= 0x1000 && value <= 0x1300 && !(value & 0x40)) ? value : word();
  };
  const block = new Uint8Array(Uint16Array.from(dice.list(2048, word)).buffer);
  const starts = [0x1000, 0x2000, 0x2900, ...dice.list(12, (i) => 0x4000 + 0x1000 * i)];
  return { ...assemble(''), segments: starts.map((address) => ({ address, bytes: block })) };
}

/** Every form of instruction, in flash, where the native engine has a handler for each, on wild pointers. */
export function wildInstructions(dice: Dice): Assembly {
  const register = (): string => (dice.chance(0.15) ? 'sp' : `r${dice.int(4, 15)}`);
  const memory = (): string => dice.pick([`${dice.int(-4, 4)}(${register()})`, `&${wildAddress(dice)}`]);
  const source = (): string =>
    dice.pick([register(), memory(), `@${register()}`, `@${register()}+`, `#${dice.word()}`, dice.pick(['sr', 'pc'])]);
  const size = (): string => dice.pick(['', '', '.b']);
  const lines = dice.list(400, (i) =>
    dice.weighted([
      [10, () => `${dice.pick(DOUBLE_OPERAND)}${size()} ${source()}, ${dice.pick([register(), memory()])}`],
      [
        2,
        () =>
          `${dice.pick([`rrc${size()}`, `rra${size()}`, 'swpb', 'sxt', `push${size()}`])} ${source().replace('pc', 'r4')}`,
      ],
      [5, () => `mov #${wildAddress(dice)}, ${register()}`],
      [2, () => `${dice.pick(JUMPS)} line_${Math.max(0, Math.min(399, i + dice.int(-2, 12)))}`],
      [0.5, () => `${dice.pick(['bic', 'bis', 'xor'])} #${dice.word() & 0x10f}, sr`],
      [0.5, () => `call #line_${dice.int(0, 399)}`],
      [0.1, () => dice.pick(['ret', 'reti', `br ${source()}`, `call ${source()}`])],
    ]),
  );
  return assemble(`${lines.map((line, i) => `line_${i}: ${line}`).join('\n')}\nbr #line_0`);
}

/**
 * Short loops that run often enough to be translated or skipped, under an interrupt that records the flags. R12 to
 * R15 are pointers, which may creep over a border of memory.
 */
export function hotLoops(dice: Dice): Assembly {
  const loop = (number: number): string => {
    const count = dice.magnitude(30);
    const data = (): string => `r${dice.int(4, dice.pick([5, 9]))}`;
    const pointer = (): string => dice.pick(['r12', 'r13', 'r14', 'r15', 'sp']);
    const memory = (): string =>
      dice.pick([`${dice.int(-4, 4)}(${pointer()})`, `&${dice.pick([0x1200, 0x1201, 0x300, 0x13a, 0x170, 0x138])}`]);
    const variable = (): string => dice.pick([data(), data(), memory(), `@${pointer()}`, `@${pointer()}+`]);
    const source = (): string =>
      dice.pick([variable(), variable(), `#${dice.word()}`, dice.pick(['sr', 'pc', 'sp', '#1'])]);
    const target = (): string =>
      dice.chance(0.05) ? dice.pick(['r3', pointer()]) : dice.pick([data(), data(), memory()]);
    const size = (): string => dice.pick(['', '', '.b']);
    const body = dice.list(count, (i) => {
      const ahead = `step_${number}_${dice.int(i + 1, count)}`;
      const line = dice.weighted([
        [12, () => `${dice.pick(DOUBLE_OPERAND)}${size()} ${source()}, ${target()}`],
        [3, () => `${dice.pick([`rrc${size()}`, `rra${size()}`, 'swpb', 'sxt'])} ${variable()}`],
        [5, () => `${dice.pick(JUMPS)} ${ahead}`],
        [1, () => `push${size()} ${source()}\npop${size()} ${target()}`],
        [1, () => dice.pick(['setc', 'clrc', 'setn', 'clrz', 'dint', 'eint', 'bic #9, sr', 'bis #0x101, sr'])],
        [1, () => dice.pick(['call #routine', 'call &routine_address', `br #${ahead}`, `push #${ahead}\nret`])],
        [1, () => dice.pick(['call #outer', 'call #skipping\ninc r4', `push #${ahead}\npush sr\nreti`])],
        [1, () => `mov sr, r11\ndint\nand #${dice.pick([8, 8, 0x10f])}, r11\n${dice.pick(['bis', 'mov'])} r11, sr`],
        [0.5, () => `push sr\n${dice.pick(['dint', 'eint'])}\nadd r5, r6\npop sr`],
        [0.5, () => `sub #${2 * dice.int(1, 3)}, sp\nmov r4, 0(sp)\nadd #${dice.pick([2, 4, 6])}, sp`],
      ]);
      return `step_${number}_${i}: ${line}`;
    });
    const start = (): number => (dice.chance(0.8) ? dice.int(0x1200, 0x1220) : (wildAddress(dice) - 60) & 0xffff);
    return `
      loop_${number}: ${[12, 13, 14, 15].map((register) => `mov #${start()}, r${register}`).join('\n')}
      mov #0x3000, sp
      mov #WDTPW | WDTHOLD, &WDTCTL
      mov #${dice.int(100, 300)}, &TACCR0
      mov #CCIE, &TACCTL0
      mov #TASSEL_2 | MC_1 | TACLR, &TACTL
      mov #${dice.pick(['GIE', '0'])}, sr
      ${body.join('\n')}
      step_${number}_${count}: ${dice.pick(JUMPS)} step_${number}_0
      add r5, r4
      swpb r4
      jmp step_${number}_0`;
  };
  return assemble(`
    ${dice.list(HOT_LOOPS, loop).join('\n')}
    routine: addc r4, r6
    ret
    outer: push r4
    bit #1, r6
    jz outer_end
    call #routine
    outer_end: pop r5
    ret
    skipping: bit #2, r4
    jz routine
    incd 0(sp)
    ret
    routine_address: .word routine
    .vector TIMERA0_VECTOR, tick
    tick: add @sp, r10
    rlc r10
    add 2(sp), r10
    reti`);
}

const REGISTERS = Object.keys(F1611_NAMES).filter((name) =>
  /^((IE|IFG|ME)[12]|P\d[A-Z]+|U[01]\w+|T[AB](CTL|CC\w+|R|IV)|DCOCTL|BCSCTL\d)$/.test(name),
);

/** Random accesses to every peripheral, with handlers for whatever interrupts follow. All reads end up in R10. */
export function wildTraffic(dice: Dice): Assembly {
  const focus = dice.pick([/^T/, /^(U|IE|IFG|ME|P4)/, /./]);
  const access = (address: number): string => {
    const size = address < 0x100 !== dice.chance(0.03) ? '.b' : '';
    const value = dice.chance(0.5) ? dice.word() : dice.int(0, 0x3ff) & dice.pick([0x2f6, 0x1f6, 0x3f, 0xfe]);
    return dice.pick([
      ...['mov', 'mov', 'bis', 'bic', 'xor'].map((name) => `${name}${size} #${value}, &${address}`),
      ...dice.list(2, () => `mov${size} &${address}, r4\nrlc r10\nadd r4, r10`),
    ]);
  };
  const lines = dice.list(300, () =>
    dice.weighted([
      [10, () => access(F1611_NAMES[dice.pick(REGISTERS.filter((name) => focus.test(name)))])],
      [2, () => access(F1611_NAMES[dice.pick(REGISTERS)])],
      [2, () => access(dice.int(0, 0x1ff))],
      [0.3, () => `mov #WDTPW | ${dice.int(0, 255) | dice.pick([0, 0x10, 0x10])}, &WDTCTL`],
      [
        0.3,
        () =>
          `mov #${0xa500 | dice.int(0, 255)}, &${dice.pick(['FCTL1', 'FCTL2', 'FCTL3'])}\nclr &${dice.int(0x1000, 0x10ff)}`,
      ],
      [1, () => `mov #${dice.magnitude(200)}, r5\ndec r5\njnz $ - 2`],
      [1, () => dice.pick(['eint', 'dint', 'mov.b #0x87, &BCSCTL1\nclr.b &BCSCTL2'])],
      [
        0.3,
        () => `mov #WDTPW | WDTTMSEL | WDTSSEL | 3, &WDTCTL\nbis.b #WDTIE, &IE1\nbis #LPM${dice.int(0, 3)} | GIE, sr`,
      ],
    ]),
  );
  return assemble(`
    mov #0x3800, sp
    again: ${lines.join('\n')}
    br #again
    ${dice.list(15, (vector) => `.vector ${vector}, handler`).join('\n')}
    handler: add 2(sp), r10
    add &TAIV, r10
    add &TBIV, r10
    bic #LPM4 | GIE, 0(sp)
    reti`);
}
