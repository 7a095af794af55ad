import { describe, expect, it } from 'vitest';
import { DOUBLE_OPERAND, machineCode } from '../../support/assembler.js';
import { Dice } from '../../support/dice.js';
import { describeEachEngine, PROFILES } from '../../support/engines.js';
import { extended } from '../../support/extended-assembler.js';
import { boot } from '../../support/rig.js';
import { bootZ1 } from '../../support/z1-rig.js';
import { expectedOf, FLAG } from './arithmetic.js';

const TOP = 0x3000;
const ALL_FLAGS = FLAG.C | FLAG.Z | FLAG.N | FLAG.V;
const EDGES = [0, 1, 0xffff, 0x10000, 0x7ffff, 0x80000, 0xfffff];
const FAR = `.org 0x12340\n far: .word 0x5678, 0xfff9, 0x1111, 0x0002`;

describe("the tests' MSP430X assembler", () => {
  it.each([
    ['xorx.a r9, r8', [0x1800, 0xe948]],
    ['xorx.a #0x12345, 0x45678(r15)', [0x1884, 0xe0ff, 0x2345, 0x5678]],
    ['reta', [0x0110]],
    ['calla 0x3e(sp)', [0x1351, 0x003e]],
    ['mova r15, 0x3c(sp)', [0x0f71, 0x003c]],
    ['bra #0x18560', [0x0180, 0x8560]],
  ])('encodes %s as the guide or mspgcc does', (line, words) => {
    expect([...new Uint16Array(machineCode(extended(line)).buffer)]).toEqual(words);
  });
});

describeEachEngine("the MSP430X's instructions", (engine) => {
  const run = (program: string) => bootZ1(`${program}\n br #idle\n ${FAR}\n .org 0x5000`, { engine }).runTo('idle');

  const forms = [
    ...DOUBLE_OPERAND.flatMap((name) => [`${name}x.a r4, r5`, `${name}x.a @r6, 4(r6)`].map((line) => [line, name])),
    ...['rrc', 'rra'].flatMap((name) => [`${name}x.a r5`, `${name}x.a 4(r6)`].map((line) => [line, name])),
    ...['mov', 'cmp', 'add', 'sub'].map((name) => [`${name}a r4, r5`, name]),
  ];
  it.each(forms)('compute %s in 20 bits', (line, name) => {
    const dice = new Dice(1);
    const rig = bootZ1(`mov r7, sr\n ${line}\n jmp start`, { engine }).setRegister(6, 0x2000);
    const decimal = () => parseInt(String(dice.pick([0, 99_999, dice.int(0, 99_999)])), 16);
    const operand = () => (name === 'dadd' ? decimal() : dice.pick([dice.pick(EDGES), dice.int(0, 0xfffff)]));
    for (let round = 0; round < 60; round++) {
      const [source, before, flags] = [operand(), operand(), dice.word() & ALL_FLAGS];
      rig.setRegister(4, source).setRegister(5, before).setRegister(7, flags);
      rig
        .poke(0x2000, source, source >> 16, before, before >> 16)
        .step()
        .runTo('start');
      const result = line.endsWith('r5') ? rig.register(5) : rig.peek(0x2004) | (rig.peek(0x2006) << 16);
      expect({ result, flags: rig.sr }).toEqual(expectedOf(name, false, source, before, flags, 0x100000));
    }
  });

  it.each([
    ['mova #0xabcde, r5', 0xabcde],
    ['mova #far, r4\n mova @r4, r5', 0x95678],
    ['mova #far, r4\n mova @r4+, r6\n mova @r4+, r5\n adda r4, r5', 0x21111 + 0x12348],
    ['mova &far, r5', 0x95678],
    ['mova #far + 0x7000, r4\n mova -0x7000(r4), r5', 0x95678],
    ['mov #0xfff0, r4\n mova far - 0xfff0(r4), r5', 0x95678],
    ['mova near, r5\n jmp idle\n near: .word 1, 2', 0x20001],
    ['mova #0xabcde, r4\n mova r4, &0x2000\n movx.a &0x2000, r5', 0xabcde],
    ['mov #-1, &0x2002\n mov #0x2010, r4\n mova r4, -16(r4)\n mov &0x2002, r5', 0],
    ['movx &far, r5', 0x5678],
    ['movx.b far + 1, r5', 0x56],
    ['mov #4, r4\n movx.a far(r4), r5', 0x21111],
    ['mova #0xffffe, r4\n movx far + 2(r4), r5', 0x5678],
    ['movx.a #0xfedcb, &0x2000\n addx.a far, 0x2000\n mova &0x2000, r5', 0x94443],
    ['mova #far, r4\n movx.b @r4+, r6\n movx.w 1(r4), r5', 0xfff9],
    ['mova #0xfffff, r5\n adda #3, r5', 2],
    ['suba #0x10000, r5', 0xf0000],
    ['incda r5\n incda r5\n decda r5', 2],
    ['mova #0x10000, r4\n tsta r4\n mov sr, r5', FLAG.C],
    ['mova #0x80000, r4\n cmpa #1, r4\n mov sr, r5', FLAG.C | FLAG.V],
  ])('address memory and numbers: %j', (program, wanted) => {
    expect(run(program).register(5)).toBe(wanted);
  });

  it.each([
    ['mov r5, r5', 0xbcde],
    ['add.b #0, r5', 0xde],
    ['cmp #0, r5', 0xabcde],
    ['addx.w r3, r5', 0xbcde],
    ['swpb r5', 0xdebc],
    ['swpbx.a r5', 0xadebc],
    ['swpbx r5', 0xdebc],
    ['sxt r5', 0xfffde],
    ['sxtx r5', 0xfffde],
    ['mova r5, &0x2000\n sxt &0x2000\n mova &0x2000, r5', 0xaffde],
    ['mova r5, &0x2000\n sxtx.a &0x2000\n mova &0x2000, r5', 0xfffde],
    ['mova #far + 2, r4\n mov -2(r4), r5', 0x5678],
    ['mov #0xfff0, r4\n mov #7, 0x2010(r4)\n mov &0x2000, r5', 7],
  ])("treat a register's top four bits: %j", (program, wanted) => {
    expect(run(`mova #0xabcde, r5\n ${program}`).register(5)).toBe(wanted);
  });

  it.each([
    ['rram.a #4, r5', 0xfabcd, FLAG.N | FLAG.C],
    ['rram #1, r5', 0xde6f, FLAG.N],
    ['rrum.a #2, r5', 0x2af37, FLAG.C],
    ['rrum #1, r5', 0x5e6f, 0],
    ['rrcm.a #3, r5', 0xb579b, FLAG.N | FLAG.C],
    ['rrcm #1, r5', 0xde6f, FLAG.N],
    ['rlam.a #4, r5', 0xbcde0, FLAG.N],
    ['rlam #3, r5', 0xe6f0, FLAG.N | FLAG.C],
    ['rpt #16 { rrax.a r5', 0xffffa, FLAG.N | FLAG.C],
    ['rpt #12 { rrux.a r5', 0xab, FLAG.C],
    ['rpt #3 { rrux.b r5', 0x1b, FLAG.C],
    ['mov #0x17, r6\n rpt r6 { addx.a r5, r5', 0xcde00, FLAG.N | FLAG.C],
    ['mov #0x1000, r6\n rpt #5 { subx r6, r5', 0x6cde, FLAG.C],
  ])('shift and repeat: %j', (program, wanted, flags) => {
    const rig = run(`mova #0xabcde, r5\n setc\n ${program}`);
    // The guide leaves V open after a shift to the left.
    expect([rig.register(5), rig.sr & ~FLAG.V]).toEqual([wanted, flags]);
  });

  it.each([
    ['.a', 12, [0x8888, 8, 0x9999, 9, 0xaaaa, 10], [0x88888, 0x99999, 0xaaaaa]],
    ['.w', 6, [0x8888, 0x9999, 0xaaaa], [0x8888, 0x9999, 0xaaaa]],
  ])('stack blocks of registers, with %s', (size, depth, stack, popped) => {
    const fill = [8, 9, 10].map((n) => `mova #${0x11111 * n}, r${n}`).join('\n');
    const rig = run(`${fill}\n pushm${size} #3, r10\n mov sp, r7\n popm${size} #3, r13`);
    expect([rig.register(7), rig.peekWords(TOP - depth, depth / 2)]).toEqual([TOP - depth, stack]);
    expect([11, 12, 13, 1].map((n) => rig.register(n))).toEqual([...popped, TOP]);
  });

  it('stack a block across the start of RAM, which is an overflow', () => {
    const rig = bootZ1('mov #0x1104, sp\n mov #7, r10\n pushm.a #2, r10', { engine }).runCycles(20);
    expect(rig.peekWords(0x1100, 2)).toEqual([7, 0]);
    expect(rig.faults.map(({ message }) => message)).toEqual([expect.stringContaining('past the start of RAM')]);
  });

  it('push and pop one address word', () => {
    const rig = run('pushx.a #0xabcde\n pushx.a 2(sp)\n popx.a r5\n mov sp, r6');
    expect([rig.register(5), rig.register(6)]).toEqual([0xabcde, TOP - 4]);
  });

  it.each([
    'calla #routine',
    'calla r6',
    'calla @r7',
    'calla @r7+',
    'calla 0(r7)',
    'calla &pointer',
    'calla pointer',
    'pushx.a r6\n calla 2(sp)\n adda #4, sp',
  ])('call far code and come back, with %j', (call) => {
    const rig = run(`mova #routine, r6\n mova #pointer, r7\n bra #caller
      .org 0x11000\n caller: ${call}\n inc r4\n bra #idle
      .org 0x18000\n routine: mov 2(sp), r5\n reta\n pointer: .word routine & 0xffff, routine >> 16`);
    expect([4, 5, 1].map((n) => rig.register(n))).toEqual([1, 1, TOP]);
  });

  it('come back to far code from an interrupt', () => {
    const rig = run(`bra #waiting\n .vector PORT1_VECTOR, handler\n handler: mov @sp, r5\n clr.b &P1IE\n reti
      .org 0x19000\n waiting: eint\n mov.b #1, &P1IE\n mov.b #1, &P1IFG\n inc r4\n bra #idle`);
    expect([rig.register(5), rig.register(4)]).toEqual([0x1008, 1]);
  });

  it.each([
    ['.word 0', 'illegal instruction 0x0000'],
    ['.word 0x13a0', 'illegal instruction 0x13a0'],
    ['.word 0x1800, 0x3c00', 'illegal instruction 0x1800'],
    ['.word 0x1800, 0x4405', 'illegal instruction 0x1800'],
    ['popm #2, r4', 'illegal instruction 0x1713'],
    ['bra #0x1a000', 'a jump through a bad pointer went to 0x1a000, where there is no flash or RAM'],
    ['bra #0xffffe', 'a jump through a bad pointer went to 0xffffe, where there is no flash or RAM'],
  ])('end in a fault at %j', (line, message) => {
    expect(bootZ1(line, { engine }).runUs(50).faults).toMatchObject([{ message }]);
  });

  it.each([
    // SLAU144 4.5.1.5 and 4.5.2.7, and then what Cooja charges.
    ['mov r4, 0(r6)', 3, 4],
    ['add @r6, 0(r6)', 5, 5],
    ['push #0x1234', 3, 5],
    ['call #0x4000', 4, 5],
    ['reti', 3, 5],
    ['movx r4, r5', 2, 1],
    ['movx.a @r6, r5', 4, 2],
    ['addx.b 2(r6), 0(r6)', 7, 6],
    ['addx.a #3, 0(r6)', 8, 5],
    ['cmpx.a r4, 0(r6)', 5, 4],
    ['rrax.a &0x2000', 7, 4],
    ['pushx.a r4', 5, 3],
    ['rpt #9 { rrax r4', 10, 1],
    ['rpt r7 { addx r4, r4', 7, 1],
    ['rlam #3, r4', 3, 4],
    ['mova r4, r5', 1, 1],
    ['mova #1, r5', 2, 2],
    ['adda #1, r5', 3, 3],
    ['mova 2(r6), r5', 4, 4],
    ['mova r4, &0x2000', 4, 4],
    ['bra #0x4000', 3, 2],
    ['reta', 3, 3],
    ['calla #0x4000', 4, 5],
    ['calla 2(r6)', 6, 5],
    ['calla &0x2000', 6, 7],
    ['pushm #5, r10', 7, 10],
    ['popm.a #5, r10', 12, 12],
  ])('take their cycles: %s', (line, datasheet, cooja) => {
    const taken = [PROFILES.datasheet, PROFILES.cooja].map((timing) => {
      const rig = bootZ1(line, { engine, timing }).setRegister(6, 0x2000).setRegister(7, 5);
      const { cycles } = rig;
      return rig.step().cycles - cycles;
    });
    expect(taken).toEqual([datasheet, cooja]);
  });

  it('are illegal on a Sky, whose fault says so', () => {
    const { faults } = boot(extended('calla r5'), { engine }).runUs(50);
    expect(faults[0].message).toContain('it is an MSP430X instruction');
  });
});
