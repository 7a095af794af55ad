import { expect, it } from 'vitest';
import { assemble, machineCode } from '../../support/assembler.js';
import { describeEachEngine } from '../../support/engines.js';
import { boot, Rig } from '../../support/rig.js';

/** Instructions that put `source` into RAM. */
function copied(source: string, to: number): string {
  const words = new Uint16Array(machineCode(source, to).buffer);
  return [...words].map((word, i) => `mov #${word}, &${to + 2 * i}`).join('\n');
}

describeEachEngine('memory', (engine) => {
  const run = (program: string) => boot(program, { engine }).runUs(2000);

  it('shows the first 2 KiB of RAM again from 0x200', () => {
    const rig = run('mov #0x1234, &0x200\nmov.b #0x56, &0x18ff\nmov &0x1100, r4\nmov.b &0x9ff, r5\ninc &0x200');
    expect([rig.register(4), rig.register(5), rig.peek(0x1100), rig.warnings]).toEqual([0x1234, 0x56, 0x1235, []]);
  });

  it('keeps a stack in the mirror, through a call and an interrupt', () => {
    const rig = run(`mov #0xa00, sp\neint\ncall #f\njmp idle\nf: mov #CCIE | CCIFG, &TACCTL0\nback: ret
      .vector TIMERA0_VECTOR, handler\nhandler: mov &0x18fc, r4\nreti`);
    expect([rig.register(4), rig.register(1), rig.pc]).toEqual([rig.value('back'), 0xa00, rig.value('idle')]);
  });

  it('reads unprogrammed flash as ones, and does not change flash that is locked', () => {
    const rig = run('mov &0xc000, r4\nmov &0x1000, r5\nclr &0xc000\nmov &0xc000, r6');
    expect([4, 5, 6].map((number) => rig.register(number))).toEqual([0xffff, 0xffff, 0xffff]);
    expect(rig.warnings).toHaveLength(1);
  });

  it('warns once of each instruction that touches an unmapped address, and goes on', () => {
    const rig = run('mov #0x3900, r5\nloop: mov #7, 0(r5)\nadd @r5+, r4\ncmp #0x3920, r5\njne loop');
    expect(rig.warnings).toEqual(['write to unmapped address 0x3900', 'read of unmapped address 0x3900']);
    expect([rig.register(4), rig.pc]).toEqual([0, rig.value('idle')]);
  });

  it('stops warning when there is no end to it', () => {
    const rig = run(Array.from({ length: 100 }, (_, i) => `mov #1, &${0x5000 + 0x100 * i}`).join('\n'));
    expect(rig.warnings.length).toBeLessThan(30);
    expect(rig.warnings.at(-1)).toBe('further warnings are left out');
  });

  it.each([0x1200, 0x300])('runs code at %i, and sees its opcodes and operands change', (at) => {
    const stored = at < 0x1100 ? at + 0xf00 : at;
    const rig = run(`${copied('add #0x100, r4\nret', stored)}
      call #${at}\nmov #0x20, &${stored + 2}\ncall #${at}\nmov #0x8034, &${at}\nmov.b #3, &${at + 2}\ncall #${at}`);
    expect(rig.register(4)).toBe(0x100 + 0x20 - 3);
  });

  it('runs a loop that rewrites its own next instruction', () => {
    const loop = 'mov #10, r5\nloop: inc &patched + 2\npatched: add #0x100, r4\ndec r5\njnz loop\nret';
    expect(run(`${copied(loop, 0x1200)}\ncall #0x1200`).register(4)).toBe(0xa00 + 55);
  });

  it.each(['nop', 'swpb r6'])('runs a hot loop of %s as it is now, after a word of it is reprogrammed', (filler) => {
    // Clearing a bit turns the addition of -1 into one of 2.
    const rig = run(`mov #100, r5\ncall #loop
      mov #0xa500, &FCTL3\nmov #0xa540, &FCTL1\nmov #0x5325, &loop + 2\nmov #0xa500, &FCTL1
      mov #-100, r5\nmov #TASSEL_2 | MC_2, &TACTL\ncall #loop\nmov &TAR, r4\njmp idle
      loop: ${filler}\nadd #-1, r5\n${filler}\njnz loop\nret`);
    expect(rig.register(4)).toBe(5 + 50 * 5 + 3 + 3);
  });

  it('calls a distant routine as it is now, from a loop that was hot before it was reprogrammed', () => {
    const rig = boot(
      `call #calls
      mov #0xa500, &FCTL3\nmov #0xa540, &FCTL1\nmov #0x0010, &far + 2\nmov #0xa500, &FCTL1
      call #calls\njmp idle
      calls: mov #500, r5\nloop: call #far\ndec r5\njnz loop\nret
      ${'nop\n'.repeat(200)}
      far: add #0x0013, r4\nret`,
      { engine },
    ).runUs(40_000);
    expect(rig.register(4)).toBe(500 * (0x13 + 0x10));
  });

  it.each([
    ['.word 0', 'illegal instruction 0x0000'],
    ['.word 0x1380', 'illegal instruction 0x1380'],
    ['.word 0x10c4', 'illegal instruction 0x10c4'],
    ['.word 0x1840, 0x4405', 'it is an MSP430X instruction'],
    ['.word 0xffff, 0xffff', 'erased flash'],
  ])('stops at %s', (code, message) => {
    const rig = run(`here: ${code}\ninc r4`);
    expect(rig.faults).toMatchObject([{ pc: rig.value('here'), message: expect.stringContaining(message) }]);
    expect(rig.register(4)).toBe(0);
  });

  it.each([0, 0x100, 0x1fe, 0xa00, 0x3900, 0x3ffe])('stops at a branch to %i, where there is no memory', (address) => {
    const message = expect.stringContaining('no flash or RAM');
    const rig = run(`here: br #${address}`);
    expect([rig.pc, rig.faults]).toMatchObject([address, [{ pc: rig.value('here'), message }]]);
  });

  it.each([
    ['a jump past the top', '.org 0xffde\njmp $ + 1024', 0xffde],
    ['a jump below the first code', '.org 0x1000\njmp $ - 1022', 0x1000],
    ['an instruction in the last word', '.org 0xfffc\nnop\n.word 0x4304', 0xfffc],
    ['an operand past the top', '.org 0xfffc\n.word 0x4292, 0x4000', 0xfffc],
    ['an operand past the end of RAM', '.org 0x38fe\n.word 0x4034', 0x38fe],
  ])('stops at %s', (_what, source, start) => {
    const rig = new Rig(assemble(source), { engine }).setRegister(0, start);
    expect(rig.runUs(100).faults).toHaveLength(1);
  });

  it('stops at a jump from the mirror to below address 0', () => {
    expect(run('mov #0x3e00, &0x200\nbr #0x200').faults).toHaveLength(1);
  });

  it.each([
    [0, 'push r4', 0xfffe],
    [0, 'call #next', 0xfffe],
    [2, 'push r4\npush.b r4', 0xfffe],
    [0xfffe, 'pop r4', 0],
    [0xfffe, 'pop.b r4\npop r4', 2],
    [0, 'mov #CCIE | CCIFG, &TACCTL0\neint\nnop\n.vector TIMERA0_VECTOR, next', 0xfffc],
  ])('wraps a stack at %i in "%s"', (sp, program, after) => {
    expect(run(`mov #${sp}, sp\n${program}\nnext:`).register(1)).toBe(after);
  });

  it('takes the two words of a RETI from both ends of memory', () => {
    const rig = boot('mov #0xfffe, sp\nreti', { engine }).step().step();
    expect([rig.register(1), rig.pc]).toEqual([2, 0]);
  });
});
